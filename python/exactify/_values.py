"""The calls that take numbers, and keep their shape."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, Literal

from . import _native
from ._errors import InputError, unexpected
from ._inputs import entries
from ._numbers import is_from, is_number
from ._results import Value, nested

# Deeper lists are more likely to hold themselves.
_MOST_DIMENSIONS = 32
# The library takes a longer list entry by entry, which is quicker in blocks.
_LONGEST_JOINED = 10_000


def _shape(value: Any, flat: list[Any], depth: int = 0) -> tuple[int, ...]:
    """Of nested lists, whose numbers go to `flat`."""
    if is_from("numpy", "ndarray", value):
        flat += entries(value, kept_types="efgFG")
        return tuple(value.shape)
    if not isinstance(value, list | tuple):
        flat.append(value)
        return ()
    if depth > _MOST_DIMENSIONS:
        raise InputError(f"the lists are nested more than {_MOST_DIMENSIONS} deep")
    if set(map(type, value)) <= {float, int}:
        flat += value
        return (len(value),)
    shapes = {_shape(each, flat, depth + 1) for each in value}
    if len(shapes) > 1:
        raise InputError("the list is ragged: its rows differ in length")
    return (len(value), *shapes.pop())


def _each(value: Any, convert: Callable[[list[Any]], list[Any]]) -> Any:
    """`value`, with what `convert` makes of its numbers in their places."""
    if is_from("pandas", "DataFrame", value) and value.size:
        # One array of all the columns would have one type, and round some of them.
        return value.apply(_each, args=(convert,))
    if is_from("pandas", "Series", value):
        return type(value)(_each(value.to_numpy(), convert), index=value.index, name=value.name)
    if is_from("sympy", "Expr", value) and not value.is_number and not value.is_Matrix:
        raise InputError("`details` and `explain` are for numbers: pass `list(expression.atoms(sympy.Float))`")
    if not isinstance(value, list | tuple) and not is_number(value):
        if not hasattr(value, "__array__") or "numpy" not in sys.modules:
            raise unexpected("a number, an array, a string or a SymPy expression", value)
        value = sys.modules["numpy"].asanyarray(value)
    flat: list[Any] = []
    shape = _shape(value, flat)
    if not flat:
        raise InputError("there is no number: the list is empty")
    found = convert(flat)
    if is_from("numpy", "ndarray", value) and shape:
        return sys.modules["numpy"].fromiter(found, object, len(found)).reshape(shape)
    return nested(found, shape)


def _with_floats_replaced(value: Any, convert: Callable[[list[Any]], Iterator[Any]]) -> Any:
    if getattr(value, "is_Poly", False):
        return _with_floats_replaced(value.as_expr(), convert).as_poly(*value.gens)
    floats = [value] if getattr(value, "is_Rational", False) else sorted(value.atoms(sys.modules["sympy"].Float))
    return value.xreplace({old: new for old, new in zip(floats, convert(floats)) if new is not None})


def _holds_expressions(value: Any, depth: int = 0) -> bool:
    """As the dicts and lists that SymPy's `solve` returns do."""
    if isinstance(value, list | tuple) and not set(map(type, value)) <= {float, int} and depth < _MOST_DIMENSIONS:
        return any(
            _holds_expressions(each, depth + 1) or is_from("sympy", "Basic", each) and not each.is_Number
            for each in value
        )
    return isinstance(value, dict)


def _mapped(container: Any, convert: Callable[[Any], Any]) -> Any:
    if isinstance(container, dict):
        return {key: convert(each) for key, each in container.items()}
    return (list if isinstance(container, list) else tuple)(map(convert, container))


def _is_symbolic(value: Any) -> bool:
    return is_from("sympy", "Basic", value) or is_from("sympy", "MatrixBase", value)


def rationalize(
    value: Any,
    *,
    max_denominator: int | None = None,
    error: Any = None,
    method: Literal["auto", "convergent"] = "auto",
    exact: bool = False,
    ratio: bool = False,
    details: bool = False,
    explain: bool = False,
    timeout: float | None = None,
) -> Any:
    """A `Fraction` for a real number, or one for each in a list, an array or a SymPy expression.

    It is the nearest with a denominator up to `max_denominator`, or the simplest within `error`; with both,
    `None` if there is none. With neither it is a guess: the decimal itself, unless a far simpler fraction rounds
    to it. A string, `details=True` or `explain=True` gives a `Value`, whose `status` says which. With `ratio=True`,
    a vector gives the smallest integers that it is a positive multiple of, or `None`.

    >>> rationalize(0.3333, max_denominator=10)
    Fraction(1, 3)
    >>> rationalize([[0.5, 2 / 7]])
    [[Fraction(1, 2), Fraction(2, 7)]]
    >>> rationalize(0.4423, details=True).status
    'guess'
    >>> rationalize([0.21821789, 0.43643578, -0.87287156], ratio=True)
    [1, 2, -4]
    """
    keywords: dict[str, Any] = dict(
        max_denominator=max_denominator, error=error, method=method, exact=exact, explain=explain, timeout=timeout
    )
    if isinstance(value, str):
        return _results("rationalize", value, keywords | dict(ratio=ratio))[0]
    if ratio:
        return _in_ratio(value, keywords | dict(ratio=ratio), details or explain)
    if _holds_expressions(value):
        return _mapped(value, lambda each: rationalize(each, details=details, **keywords))
    if _is_symbolic(value) and not (details or explain):
        number = sys.modules["sympy"].sympify
        return _with_floats_replaced(value, lambda floats: map(number, _native.fractions(floats, keywords)))
    if details or explain:
        return _each(value, lambda numbers: _results("rationalize", numbers, keywords))

    def fractions(numbers: list[Any]) -> list[Any]:
        is_guess = max_denominator is None and error is None and not exact
        if is_guess and 1 < len(numbers) <= _LONGEST_JOINED:
            return _fractions_of(_native.convert("rationalize", numbers, keywords, True)[0])
        return _native.fractions(numbers, keywords)

    return _each(value, fractions)


def _fractions_of(answer: _native.Answer) -> list[Fraction]:
    """Empty if none fit."""
    return [Fraction(*product[0][0]) for product in answer.products()[1] if product]


def _in_ratio(vector: Any, keywords: dict[str, Any], has_details: bool) -> Any:
    if is_from("sympy", "MatrixBase", vector) or is_from("mpmath", "matrix", vector):
        vector = list(vector)
    elif hasattr(vector, "__array__") and "numpy" in sys.modules:
        vector = sys.modules["numpy"].asanyarray(vector)
    numbers: list[Any] = []
    if not _shape(vector, numbers):
        raise unexpected("a vector, for its ratios", vector)
    answer = _native.convert("rationalize", numbers, keywords, True)[0]
    if has_details:
        return Value(answer, {})
    wholes = [int(each) for each in _fractions_of(answer)]
    return _each(vector, lambda _: wholes) if wholes else None


def identify(
    value: Any,
    *,
    constants: Any = None,
    error: Any = None,
    degree: int | None = None,
    explain: bool = False,
    timeout: float | None = None,
) -> Any:
    """A guess at what a number is: a fraction, an algebraic number up to `degree`, or a formula in known constants.

    It gives a `Value`, which is false if nothing fits, or one for each number in a list or an array. In a SymPy
    expression or matrix it replaces the floats that it recognizes. Random digits pass less than once in 1,000.
    `constants` adds a rational combination of your own: text, a list, or a dict of names and values.
    `error` is the absolute error of each float.

    >>> result = identify(0.8660254037844386)
    >>> print(result, result.status, result.minimal_polynomial, sep="; ")
    1/2*sqrt(3); guess; 4*x^2 - 3
    >>> print(identify(5.859874482048838, constants=["pi", "E"]))
    pi + E
    >>> identify(1.57).candidates[0].exact
    '1/2*pi'
    """
    keywords: dict[str, Any] = dict(
        constants=_listed(constants), error=error, degree=degree, explain=explain, timeout=timeout
    )
    if isinstance(value, str):
        return _results("identify", value, keywords)[0]
    if _holds_expressions(value):
        return _mapped(value, lambda each: identify(each, **keywords))
    if _is_symbolic(value) and not explain:
        # The floats of an expression may be factors, so that a tiny one is no dust.
        is_list = bool(getattr(value, "is_Matrix", False)) and all(each.is_Number for each in value)

        def replaced(floats: list[Any]) -> Iterator[Any]:
            return (each.to_sympy() if each else None for each in _results("identify", floats, keywords, is_list))

        return _with_floats_replaced(value, replaced)
    return _each(value, lambda numbers: _results("identify", numbers, keywords, True))


def _listed(constants: Any) -> str | None:
    """As the command takes them."""
    if isinstance(constants, Mapping):
        return ",".join(f"{name}={value}" for name, value in constants.items())
    if isinstance(constants, Iterable) and not isinstance(constants, str):
        return ",".join(map(str, constants))
    return None if constants is None else str(constants)


def _results(command: str, values: str | list[Any], keywords: dict[str, Any], is_list: bool = False) -> list[Value]:
    return [Value(answer, {}) for answer in _native.convert(command, values, keywords, is_list)]
