"""Time the installed Python package beside SymPy and `Fraction`."""

import gc
import random
import timeit
from collections.abc import Callable
from fractions import Fraction

import numpy
import sympy

import exactify


def seconds(run: Callable[[], object], number: int, repeat: int = 5) -> float:
    return min(timeit.repeat(run, number=number, repeat=repeat, setup="gc.enable()", globals={"gc": gc})) / number


def main() -> None:
    coefficients = numpy.array([21, -4, -1])
    roots = numpy.roots(coefficients)
    if not exactify.recover(coefficients, roots=roots):
        raise RuntimeError("the roots were not recovered")
    call = seconds(lambda: exactify.recover(coefficients, roots=roots), 2000)
    read = seconds(lambda: exactify.recover(coefficients, roots=roots).status, 2000)
    print(f"recover, degree 2 from arrays: {call * 1e6:.1f} µs, and {read * 1e6:.1f} µs with its fields read")

    rng, x = random.Random(1), sympy.Symbol("x")
    factors = [
        x**degree + sum(sympy.Rational(rng.randint(1, 9), rng.randint(2, 7)) * x**power for power in range(degree))
        for degree in (1, 2, 3, 4)
    ]
    exact = sympy.expand(sympy.Mul(*factors))
    values = [float(f"{float(value):.15g}") for value in sympy.Poly(exact).all_coeffs()]
    rounded = sympy.Poly(values, x).as_expr()

    def with_sympy() -> object:
        sympy.core.cache.clear_cache()
        return sympy.factor(sympy.nsimplify(rounded, rational=True, tolerance=1e-14))

    if sympy.expand(exactify.factor(values).to_sympy() - exact) != 0:
        raise RuntimeError("the factors are not those planted")
    own, peer = seconds(lambda: exactify.factor(values), 50), seconds(with_sympy, 3)
    print(f"factor, degree 10 at 15 digits: {own * 1e3:.2f} ms against SymPy's {peer * 1e3:.1f}, {peer / own:.0f}x")

    doubles = numpy.random.default_rng(1).uniform(-10, 10, 10**6)
    own = seconds(lambda: exactify.rationalize(doubles, max_denominator=10**6), 1, 3)
    peer = seconds(lambda: [Fraction(value).limit_denominator(10**6) for value in doubles.tolist()], 1, 1)
    print(f"rationalize, a million doubles: {own:.2f} s against Fraction's {peer:.1f}, {peer / own:.0f}x")


if __name__ == "__main__":
    main()
