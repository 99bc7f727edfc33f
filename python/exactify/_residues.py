"""Partial fractions in the arrays of `scipy.signal.residue`."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ._native import _Product, _Terms


def _coefficients(polynomial: "_Terms", values: dict[str, complex]) -> tuple[complex, ...]:
    """From the highest power down."""
    names, count, terms, _ = polynomial
    first = len(names) - count
    for name in set(names[first:]) - set(values):
        import sympy

        # It is a radical that the library wrote, with nothing of the caller's in it.
        values[name] = complex(sympy.sympify(name))
    dense = [0j] * (max(sum(powers[:first]) for powers, _ in terms) + 1)
    for powers, (above, below) in terms:
        number = math.prod(values[name] ** power for name, power in zip(names[first:], powers[first:], strict=True))
        dense[-1 - sum(powers[:first])] += above / below * number
    return tuple(dense)


def _taylor(coefficients: Any, point: complex, length: int) -> list[complex]:
    """The first coefficients in powers of the distance from `point`."""
    found = []
    for order in range(length):
        found.append(complex(np.polyval(coefficients, point)) / math.factorial(order))
        coefficients = np.polyder(coefficients) if len(coefficients) > 1 else [0]
    return found


def _at_pole(pole: complex, factor: Any, numerators: dict[int, Any]) -> Any:
    """The residues for each power, the lowest first. Near the pole, the factor is the distance times `rest`."""
    found = np.zeros(max(numerators), complex)
    rest = _taylor(factor, pole, len(found) + 1)[1:]
    for power, numerator in numerators.items():
        series = _taylor(numerator, pole, power)
        for _ in range(power):
            for order in range(power):
                known = sum(series[lower] * rest[order - lower] for lower in range(order))
                series[order] = (series[order] - known) / rest[0]
        found[:power] += series[::-1]
    return found


def _narrowed(values: Any) -> Any:
    array = np.array(values, complex)
    return array if array.imag.any() else array.real


def residues(products: "list[_Product]", generators: "list[tuple[str, _Terms, str]]") -> tuple[Any, Any, Any]:
    """The roots of each factor are simple, so only they are computed in floating point."""
    values = {name: complex(text.replace("*I", "j").replace(" ", "")) for name, _, text in generators} | {"I": 1j}
    whole: tuple[complex, ...] = ()
    by_factor: dict[tuple[complex, ...], dict[int, Any]] = {}
    for _, ((numerator, _), *below) in products:
        if not below:
            whole = _coefficients(numerator, values)
        for factor, exponent in below:
            by_factor.setdefault(_coefficients(factor, values), {})[-exponent] = _coefficients(numerator, values)
    found = [
        (pole, _at_pole(pole, factor, numerators))
        for factor, numerators in by_factor.items()
        for pole in map(complex, np.roots(_narrowed(factor)))
    ]
    found.sort(key=lambda each: (abs(each[0]), each[0].imag))
    poles = [pole for pole, own in found for _ in own]
    return _narrowed([value for _, own in found for value in own]), _narrowed(poles), _narrowed(whole)
