"""Results, with the fields of the JSON form as attributes."""

import functools
import json
import math
from fractions import Fraction
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from . import _notebook
from ._native import Answer

if TYPE_CHECKING:
    from ._native import _Product, _Terms

_FORMS = ("text", "json", "latex", "html", "remarks")


def nested(flat: list[Any], shape: tuple[int, ...] | list[int]) -> Any:
    for length in reversed(shape[1:]):
        flat = [flat[start : start + length] for start in range(0, len(flat), length)]
    return flat if shape else flat[0]


class Record(SimpleNamespace):
    """An object inside the JSON form, such as a factor. The field `from` is called `from_`."""

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"there is no field {name!r} among {', '.join(vars(self))}")


def _record(fields: dict[str, Any]) -> Record:
    if "from" in fields:
        fields["from_"] = fields.pop("from")
    return Record(**fields)


_DECODER = json.JSONDecoder(object_hook=_record)


class _Written:
    """All that an answer can say, in a form that pickles."""

    def __init__(self, answer: "Answer | _Written") -> None:
        self._reports = {form: answer.report(form) for form in _FORMS}
        self._products, self._generators = answer.products(), answer.generators()

    def report(self, form: str) -> str:
        return self._reports[form]

    def products(self) -> "tuple[list[int], list[_Product | None]]":
        return self._products

    def generators(self) -> "list[tuple[str, _Terms, str]]":
        return self._generators


class Result:
    """What every result has. It is true unless its status is `failed`, `invalid`, `incomplete` or `none`.

    A field that does not apply is `None`. Exact numbers are strings, as in the JSON form.
    """

    status: str
    notes: list[str]
    explanation: str | None

    # What a field is if the JSON form has no value for it, where that is not `None`.
    _absent: dict[str, Any] = {}

    def __init__(self, answer: Answer, symbols: dict[str, Any]) -> None:
        self._answer: Answer | _Written = answer
        self._symbols = symbols

    @classmethod
    @functools.cache
    def _field_names(cls) -> list[str]:
        return [name for each in cls.__mro__[:-1] for name in each.__annotations__ if not name.startswith("_")]

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            # The JSON is written only when a field is first read.
            if name not in self._field_names():
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            fields = vars(_DECODER.decode(self._answer.report("json")))
            absent = {name: self._absent.get(name) for name in self._field_names() if fields.get(name) is None}
            vars(self).update(fields | absent)
            return vars(self)[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._field_names()})

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_answer": _Written(self._answer)}

    def __bool__(self) -> bool:
        return self.status not in ("failed", "invalid", "incomplete", "none")

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, Result) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._answer.report("json"))

    def __str__(self) -> str:
        return (self._answer.report("text").strip() or self._answer.report("remarks")).rstrip()

    def __repr__(self) -> str:
        text, remarks = str(self), self._answer.report("remarks").rstrip()
        return text if self.explanation or text.startswith(self.status + ":") else f"{text}\n{remarks}"

    def _repr_latex_(self) -> str | None:
        return _notebook.latex(self._answer.report("latex"))

    def _repr_html_(self) -> str:
        return _notebook.html(self._answer.report("html"))

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        return dict(json.loads(self._answer.report("json")))

    def to_sympy(self) -> Any:
        """The answer in the caller's own symbols. A factor in decimals has `Float`s, and a generator is a `CRootOf`.

        >>> import exactify
        >>> exactify.factor([2, 0, -8]).to_sympy()
        2*(x - 2)*(x + 2)
        """
        from ._symbolic import Writer

        shape, products = self._answer.products()
        if not shape and products[0] is None and getattr(self, "exact", None):
            raise ValueError("the text of an expression is not evaluated: pass a SymPy expression in its place")
        if not shape and products[0] is None:
            raise ValueError(f"there is no answer to convert\n{self._answer.report('remarks').rstrip()}")
        writer = Writer(self._symbols, self._answer.generators())
        is_decimal = any(mark in (getattr(self, "constant", None) or "") for mark in ".e")
        return nested([product and writer.product(product, is_decimal) for product in products], shape)


class _Factors(Result):
    variables: list[str]
    polynomial: str | None
    constant: str | None
    factors: list[Record]
    generators: list[Record] | None
    bound: str | None
    reason: str | None
    help: str | None


class Factorization(_Factors):
    """From `factor` and `recover`. Only the status `verified` says that the product is exactly the polynomial."""

    backward_error: float | None
    chance: float | None


class Check(_Factors):
    """From `check`. It is true if the approximations are valid."""

    backward_error: float
    forward_error: float | None
    tolerance: float
    problems: list[Record]
    accuracy: list[Record]
    roots: list[Record] | None

    _absent = {"backward_error": math.inf}


class Cancellation(Result):
    """From `cancel`: `constant` times `numerator` over `denominator`."""

    variables: list[str]
    input: str | None
    constant: str
    numerator: str
    denominator: str
    common: str
    generators: list[Record] | None
    backward_error: float
    chance: float | None

    _system: dict[str, Any] = {}

    def to_control(self) -> Any:
        """A `TransferFunction` of python-control, with the time step and the labels of the one that was given.

        >>> import exactify
        >>> exactify.cancel([2, 2], [1, 3, 2]).to_control().den[0][0].tolist()
        [1.0, 2.0]
        """
        import control

        ([real, (imaginary, _)], powers) = self._answer.products()[1][0] or ([], [])
        if imaginary or any(len(names) > 1 or numbers for (names, numbers, *_), _ in powers):
            raise ValueError("a `TransferFunction` needs real coefficients with no radicals, and one variable")
        sides = []
        for ((_, _, terms, _), _), scale in zip(powers, (Fraction(*real), Fraction(1))):
            values = {sum(exponents): float(scale * Fraction(*value)) for exponents, value in terms}
            sides.append([values.get(power, 0.0) for power in range(max(values, default=0), -1, -1)])
        return control.tf(*sides, **self._system)


class PartialFractions(Result):
    """From `apart`: `polynomial_part` plus `terms`, each of which is its `numerator` over `factor` to a `power`."""

    variables: list[str]
    input: str | None
    polynomial_part: str
    terms: list[Record]
    generators: list[Record] | None
    backward_error: float
    chance: float | None

    def to_sympy(self) -> Any:
        """The sum, in the caller's own symbols.

        >>> import exactify
        >>> exactify.apart([1], [1, 1, 0]).to_sympy()
        -1/(s + 1) + 1/s
        """
        import sympy

        return sympy.Add(*super().to_sympy())

    def residues(self) -> tuple[Any, Any, Any]:
        """The residues, the poles and the polynomial part, as the arrays that `scipy.signal.residue` gives.

        A pole stands once for each of its powers, the lowest first. Poles are in order of size.

        >>> import exactify
        >>> [each.tolist() for each in exactify.apart([1, 0, 0], [1, 2, 1]).residues()]
        [[-2.0, 1.0], [-1.0, -1.0], [1.0]]
        """
        from ._residues import residues

        return residues([product for product in self._answer.products()[1] if product], self._answer.generators())


class Value(Result):
    """From `identify`, and from `rationalize` with `details=True`."""

    input: str
    exact: str | None
    minimal_polynomial: str | None
    chance: float | None
    candidates: list[Record] | None
    generators: list[Record] | None
    numbers: list[Record] | None
