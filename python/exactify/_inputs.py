"""Polynomials, factors and roots of any kind, in the plain forms that the library reads."""

import numbers
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from typing import TYPE_CHECKING, Any

from ._errors import InputError, unexpected
from ._numbers import is_from, is_number
from ._series import in_powers

if TYPE_CHECKING:
    from ._native import _Given
    from ._radicals import Speller

_LARGEST_MULTIPLICITY = 2**32 - 1


def entries(array: Any, kept_types: str = "defgDFG") -> list[Any]:
    """Of a NumPy array, row by row. Only the `kept_types` stay NumPy's, since Python's own numbers are quicker."""
    flat = array.ravel() if type(array).__name__ != "matrix" else array.A1
    return list(flat) if flat.dtype.char in kept_types else flat.tolist()


def _listed(value: Any, wanted: str, may_be_empty: bool = False) -> list[Any]:
    if is_from("numpy", "ndarray", value):
        if value.ndim > 1 and value.size not in value.shape:
            raise InputError(f"expected {wanted}, and found an array of shape {value.shape}")
        found = entries(value)
    elif isinstance(value, list | tuple):
        found = list(value)
    elif hasattr(value, "__array__") and not is_number(value):
        array = sys.modules["numpy"].asarray(value) if "numpy" in sys.modules else list(value)
        return _listed(array, wanted, may_be_empty)
    elif isinstance(value, Iterable) and not isinstance(value, bytes | bytearray | Mapping | Set):
        found = list(value)
    else:
        raise unexpected(wanted, value)
    if not found and not may_be_empty:
        raise InputError(f"expected {wanted}, and found an empty list")
    return found


def rows_of(matrix: Any) -> list[list[Any]]:
    """Of nested lists, or of a matrix of NumPy, SciPy, pandas, SymPy or mpmath."""
    if hasattr(matrix, "toarray"):
        matrix = matrix.toarray()
    if is_from("sympy", "MatrixBase", matrix) or is_from("mpmath", "matrix", matrix):
        matrix = matrix.tolist()
    elif hasattr(matrix, "__array__") and "numpy" in sys.modules:
        if is_from("numpy.ma", "MaskedArray", matrix) and matrix.mask.any():
            raise InputError("this matrix has masked entries: fill them first")
        matrix = sys.modules["numpy"].asarray(matrix)
        if matrix.ndim != 2:
            raise InputError(f"expected a square matrix, and found an array of shape {matrix.shape}")
        matrix = list(matrix.astype(int) if matrix.dtype == bool else matrix)
    return [_listed(row, "a row of a square matrix") for row in _listed(matrix, "a square matrix")]


class Reader:
    """Reads the arguments of one call, and remembers the caller's own symbols by name."""

    __slots__ = ("exact", "symbols", "speller", "spelled")

    def __init__(self, exact: bool) -> None:
        self.exact = exact
        self.symbols: dict[str, Any] = {}
        self.speller: Speller | None = None
        # The variables of the polynomials that had to be passed as text, in order.
        self.spelled: list[str] = []

    def name(self, variable: Any) -> str:
        if isinstance(variable, str):
            return variable
        if not is_from("sympy", "Basic", variable) or not (variable.is_Symbol or variable.is_Indexed):
            raise unexpected("a name or a symbol for each variable", variable)
        name = re.sub(r"\W+", "_", str(variable)).strip("_")
        name = name if name[:1].isalpha() else f"v{name}"
        while self.symbols.setdefault(name, variable) != variable:
            name += "_"
        return name

    def names(self, variables: Any) -> list[str] | None:
        if isinstance(variables, str):
            return variables.replace(",", " ").split()
        if variables is None:
            return None
        return [self.name(each) for each in (variables if isinstance(variables, Iterable) else [variables])]

    def polynomial(self, value: Any) -> "_Given":
        """Algebraic numbers stay exact, in text."""
        given = self._plain(value)
        speller = self._speller_for(numbers_of(given))
        if speller is None:
            return given
        if not isinstance(given, tuple):
            return speller.with_definitions("[" + ", ".join(map(speller.number, given)) + "]")
        names, terms = given
        self.spelled += [name for name in names if name not in self.spelled]
        products = (
            [speller.number(coefficient), *(f"{name}^{power}" for name, power in zip(names, powers, strict=True))]
            for powers, coefficient in terms
        )
        return speller.with_definitions(" + ".join(map("*".join, products)))

    def _speller_for(self, values: list[Any]) -> "Speller | None":
        if "sympy" not in sys.modules or not any(map(_is_algebraic, values)):
            return None
        from ._radicals import Speller

        self.speller = self.speller or Speller(self.symbols.__contains__)
        return self.speller

    def matrix(self, value: Any) -> "_Given":
        """Text, or the entries of a square matrix row by row."""
        if isinstance(value, str):
            return value
        rows = rows_of(value)
        if any(len(row) != len(rows) for row in rows):
            widths = {len(row) for row in rows}
            found = f"one of {len(rows)} by {widths.pop()}" if len(widths) == 1 else "rows of different lengths"
            raise InputError(f"expected a square matrix, and found {found}")
        flat = [entry for row in rows for entry in row]
        speller = self._speller_for(flat)
        if speller is None:
            return flat
        return speller.with_definitions("[" + "; ".join(", ".join(map(speller.number, row)) for row in rows) + "]")

    def _plain(self, value: Any) -> "_Given":
        if isinstance(value, str):
            return value
        if type(value) is list or is_from("numpy", "ndarray", value):
            return _listed(value, "a polynomial")
        if is_from("sympy", "Basic", value) and not getattr(value, "is_Matrix", False):
            return self._of_sympy(value)
        if is_from("numpy", "poly1d", value):
            return self._in_variable(value.variable, entries(value.coeffs))
        if is_from("numpy.polynomial._polybase", "ABCPolyBase", value):
            return self._in_variable(getattr(value, "symbol", "x"), entries(in_powers(value, self.exact))[::-1])
        return [value] if is_number(value) else _listed(value, "a polynomial")

    @staticmethod
    def _in_variable(name: str, coefficients: list[Any]) -> "_Given":
        # NumPy's default name says nothing of what the caller calls the variable.
        if name == "x":
            return coefficients
        return [name], [((power,), value) for power, value in enumerate(reversed(coefficients))]

    def _of_sympy(self, value: Any) -> "_Given":
        import sympy

        from ._symbolic import terms_of

        if value.is_Poly and _is_modular(value.domain):
            raise InputError("this polynomial is over a finite field, not the rationals")
        order = [each for each in value.gens if each.is_Symbol] if value.is_Poly else []
        value = value.lhs - value.rhs if isinstance(value, sympy.Eq) else value.as_expr() if value.is_Poly else value
        if not isinstance(value, sympy.Expr):
            raise unexpected("a polynomial", value)
        if not all(each.is_commutative for each in value.free_symbols):
            raise InputError("the variables of a polynomial commute, and these symbols do not")
        indexed = value.atoms(sympy.Indexed)
        free = value.xreplace(dict.fromkeys(indexed, sympy.pi)).free_symbols | indexed
        symbols = order + sorted(free - set(order), key=_natural_order)
        return [self.name(symbol) for symbol in symbols], terms_of(value, symbols)

    def factors(self, value: Any) -> list[tuple["_Given", int]]:
        if isinstance(value, str) or is_from("sympy", "Basic", value) and not isinstance(value, Iterable):
            value = [value]
        elif is_from("numpy", "poly1d", value) or is_from("numpy.polynomial._polybase", "ABCPolyBase", value):
            value = [value]
        elif isinstance(value, tuple) and len(value) == 2 and is_number(value[0]) and _are_pairs(value[1]):
            # As SymPy's `factor_list` gives them.
            value = [value[0], *value[1]]
        elif isinstance(value, Mapping):
            value = value.items()
        elif not isinstance(value, Iterable):
            raise unexpected("a list of factors", value)
        value = list(value)
        if all(map(is_number, value)):
            found = "only numbers: for roots, use `roots=`" if value else "an empty list"
            raise InputError(f"expected a list of factors, and found {found}")
        return [power for each in value for power in self._powers(each)]

    def _powers(self, value: Any, times: int = 1) -> list[tuple["_Given", int]]:
        if isinstance(value, tuple) and len(value) == 2 and not is_number(value[0]):
            return self._powers(value[0], _multiplicity(times * _multiplicity(value[1])))
        if is_from("sympy", "Expr", value) and not value.is_number:
            if value.is_Pow and value.exp.is_Integer and value.exp > 0:
                return self._powers((value.base, value.exp), times)
            if value.is_Mul:
                return [power for each in value.args for power in self._powers(each, times)]
        return [(map_numbers(_in_decimals, self._plain(value)), times)]

    @staticmethod
    def roots(value: Any, may_be_empty: bool = False) -> tuple["_Given", list[int]]:
        if isinstance(value, str):
            return value, []
        if isinstance(value, Mapping):
            listed = _listed(list(map(_in_decimals, value)), "roots", may_be_empty)
            return listed, [_multiplicity(each) for each in value.values()]
        if isinstance(value, Set):
            value = list(value)
        listed = [value] if is_number(value) else _listed(value, "roots", may_be_empty)
        if listed and isinstance(listed[0], tuple | dict):
            raise unexpected("a list of numbers, or one dict from each root to its multiplicity", listed[0])
        return list(map(_in_decimals, listed)) if "sympy" in sys.modules else listed, []


def numbers_of(given: "_Given") -> list[Any]:
    return [] if isinstance(given, str) else [value for _, value in given[1]] if isinstance(given, tuple) else given


def map_numbers(convert: Callable[[Any], Any], given: "_Given") -> "_Given":
    if isinstance(given, tuple):
        return given[0], [(powers, convert(value)) for powers, value in given[1]]
    return given if isinstance(given, str) else [convert(value) for value in given]


def _is_algebraic(value: Any) -> bool:
    if type(value) in (int, float) or not is_from("sympy", "Expr", value):
        return False
    from ._radicals import is_algebraic

    return is_algebraic(value)


def _in_decimals(value: Any) -> Any:
    """An algebraic number in an approximation."""
    if not _is_algebraic(value):
        return value
    from ._radicals import DIGITS

    return value.evalf(DIGITS, chop=True)


def _is_modular(domain: Any) -> bool:
    """`GF(5)`, or a ring or an extension over it."""
    return domain is not None and (domain.is_FiniteField or _is_modular(getattr(domain, "domain", None)))


def _are_pairs(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, tuple) and len(each) == 2 for each in value)


def _multiplicity(value: Any) -> int:
    if not isinstance(value, numbers.Integral) or not 1 <= int(value) <= _LARGEST_MULTIPLICITY:
        raise InputError(f"a multiplicity must be a whole number from 1 to {_LARGEST_MULTIPLICITY:,}")
    return int(value)


def _natural_order(symbol: Any) -> list[str]:
    """`x2` before `x10`, as in text."""
    return [piece.zfill(20) if piece.isdigit() else piece for piece in re.split(r"(\d+)", str(symbol))]
