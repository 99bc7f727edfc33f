"""Between SymPy and lists of terms. It is imported only when SymPy is needed."""

import contextlib
import re
from typing import TYPE_CHECKING, Any

import sympy

from ._errors import InputError

if TYPE_CHECKING:
    from ._native import _Product, _Terms

# A decimal mostly has no more digits than a double.
_FEWEST_DIGITS = 15
_WORD = re.compile(r"[^\W\d]\w*")
_LIBRARY_WORDS = {"pi", "E", "EulerGamma", "Catalan", "sqrt", "exp", "log", "atan", "zeta"}


def terms_of(expression: Any, symbols: list[Any]) -> list[tuple[tuple[int, ...], Any]]:
    """Multiplied out, with an exponent for each of `symbols`."""
    pieces = sympy.Add.make_args(expression)
    if symbols and any(piece.has(sympy.Add) for piece in pieces) and not expression.has(sympy.Float):
        # A ring multiplies far faster than `expand`, and takes only rational polynomials.
        with contextlib.suppress(ValueError):
            ring, *_ = sympy.ring(symbols, sympy.QQ)
            return [(powers, sympy.QQ.to_sympy(value)) for piece in pieces for powers, value in ring(piece).items()]
    terms = []
    for term in sympy.Add.make_args(expression.expand()):
        coefficient, monomial = term.as_independent(*symbols, as_Add=False) if symbols else (term, sympy.S.One)
        powers = {} if monomial == 1 or term == 0 else monomial.as_powers_dict()
        if any(base not in symbols or not sympy.S(power).is_Integer or power < 0 for base, power in powers.items()):
            raise InputError(f"`{monomial}` is not a term of a polynomial")
        terms.append((tuple(int(powers.get(symbol, 0)) for symbol in symbols), coefficient))
    return terms


def _number(ratio: tuple[int, int], is_exact: bool) -> Any:
    value = sympy.Rational(*ratio)
    if is_exact or value in (0, 1):
        return value
    return sympy.Float(value, max(_FEWEST_DIGITS, min(31, value.p.bit_length() * 3 // 10 + 1)))


class Writer:
    def __init__(self, symbols: dict[str, Any], generators: "list[tuple[str, _Terms, str]]") -> None:
        self.symbols, self.numbers = symbols, {"I": sympy.I}
        for name, (_, _, terms, _), value in generators:
            self.numbers[name] = self._root({tuple(powers): whole for powers, (whole, _) in terms}, value)

    @staticmethod
    def _root(terms: dict[tuple[int, ...], int], value: str) -> Any:
        """The root of a minimal polynomial that is nearest to a value. Its digits tell it from the others."""
        minimal, center = sympy.Poly.from_dict(terms, sympy.Symbol("x")), sympy.sympify(value, rational=True)
        roots = minimal.real_roots(radicals=False) if center.is_real else minimal.all_roots(radicals=False)

        def distance(root: Any) -> Any:
            scale, root = root.as_coeff_Mul()
            return abs((scale * root.eval_approx(len(value)) - center).expand())

        return min(roots, key=distance)

    def _variable(self, name: str, is_number: bool) -> Any:
        if not is_number:
            return self.symbols[name] if name in self.symbols else sympy.Symbol(name)
        if name in self.numbers:
            return self.numbers[name]
        # Any other name is a formula that the library wrote. Its words are made safe before SymPy evaluates it.
        words = {word: f"w{index}" for index, word in enumerate(set(_WORD.findall(name)))}
        values = {short: self._word(word) for word, short in words.items()}
        return sympy.sympify(_WORD.sub(lambda word: words[word[0]], name), values)

    def _word(self, word: str) -> Any:
        if word in _LIBRARY_WORDS:
            return getattr(sympy, word)
        return self.numbers[word] if word in self.numbers else sympy.Symbol(word)

    def polynomial(self, polynomial: "_Terms") -> Any:
        names, numbers, terms, is_exact = polynomial
        bases = [self._variable(name, index >= len(names) - numbers) for index, name in enumerate(names)]
        return sympy.Add(*(sympy.Mul(_number(value, is_exact), *map(pow, bases, powers)) for powers, value in terms))

    def product(self, product: "_Product", has_decimal_constant: bool) -> Any:
        real, imaginary = (_number(part, not has_decimal_constant) for part in product[0])
        constant = real + imaginary * sympy.I
        rest = sympy.Mul(*(self.polynomial(polynomial) ** exponent for polynomial, exponent in product[1]))
        # SymPy would multiply a number into a lone sum.
        return sympy.Mul(constant, rest, evaluate=False) if rest.is_Add and constant != 1 else constant * rest
