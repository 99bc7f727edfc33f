"""SymPy's algebraic numbers in the text that the library reads. It is imported only when SymPy is needed."""

from collections.abc import Callable
from typing import Any

import sympy

from ._errors import InputError

# As the library takes a radical in an approximation. It also tells a root from the others of its polynomial.
DIGITS = 50


def is_algebraic(value: Any) -> bool:
    """Whether a number needs more than fractions, decimals and the imaginary unit."""
    if not isinstance(value, sympy.Expr) or value.is_Number or not value.is_number:
        return False
    if value.is_Add or value.is_Mul:
        return any(map(is_algebraic, value.args))
    return value is not sympy.I and bool(value.is_Pow and is_algebraic(value.base) or value.is_algebraic)


class Speller:
    """Writes numbers as radicals, and defines a name for each that is none."""

    def __init__(self, is_taken: Callable[[str], bool]) -> None:
        self.is_taken = is_taken
        self.definitions: dict[Any, tuple[str, str]] = {}
        self.has_floats = False

    def number(self, value: Any) -> str:
        value = sympy.sympify(value, strict=True)
        if value.is_Float:
            self.has_floats = True
            # A double is the decimal that it prints as.
            return f"({float(value)!r})" if value._prec == 53 and abs(value) < 1e308 else f"({value})"
        if value.is_Rational or value is sympy.I:
            return f"({value})" if value.is_Rational else "sqrt(-1)"
        if value.is_Add or value.is_Mul:
            return "(" + (" + " if value.is_Add else "*").join(map(self.number, value.args)) + ")"
        # The library takes no side on an odd root of a negative number.
        if value.is_Pow and value.exp.is_Rational and not (value.base.is_negative and value.exp.q % 2):
            return f"({self.number(value.base)}^({value.exp}))"
        if value.is_AlgebraicNumber:
            return self.number(value.as_expr())
        if value is sympy.GoldenRatio:
            return "((1 + sqrt(5))/2)"
        if isinstance(value, sympy.exp) and not (parts := value.expand(complex=True)).has(sympy.Function):
            return self.number(parts)
        if value not in self.definitions:
            self.definitions[value] = self._define(value)
        return self.definitions[value][0]

    def _define(self, value: Any) -> tuple[str, str]:
        if not value.is_algebraic:
            raise InputError(f"`{value}` is not rational or algebraic: `evalf()` gives a decimal")
        name = f"r{len(self.definitions) + 1}"
        while self.is_taken(name):
            name = "r" + name
        minimal = sympy.minimal_polynomial(value, sympy.Symbol(name))
        # `evalf` would bisect, which takes seconds for a complex root.
        near = value.eval_approx(DIGITS) if isinstance(value, sympy.CRootOf) else value.evalf(DIGITS, chop=True)
        return name, f"where {name} ~ {near} is a root of {minimal}"

    def with_definitions(self, text: str) -> str:
        return "\n".join([text, *(line for _, line in self.definitions.values())])
