"""Radicals and number fields, in SymPy's objects and in text."""

import numpy as np
import pytest
import sympy
from sympy import I, cbrt, sqrt

import exactify

x, y = sympy.symbols("x y")


def is_same(a, b):
    return abs(sympy.N((a - b).subs({x: sympy.Rational(3, 7), y: 5}), 40)) < 1e-30


@pytest.mark.parametrize(
    "number", [sqrt(2), sqrt(2) + sqrt(3) * I, cbrt(2), sqrt(2 + sqrt(2)), 1 / (1 + sqrt(5)), sympy.GoldenRatio]
)
def test_radicals_are_exact_numbers(number):
    polynomial = sympy.expand((x - number * y) ** 2 * (number * x + 1))
    result = exactify.factor(polynomial)
    assert result.status == "verified"
    assert sorted(each.multiplicity for each in result.factors) == [1, 2]
    assert is_same(result.to_sympy(), polynomial)


def test_an_answer_is_an_input():
    first = exactify.factor(x**3 - x - 1, over="R").to_sympy()
    assert first.has(sympy.CRootOf)
    assert exactify.factor(first).to_sympy() == x**3 - x - 1


def test_a_given_field():
    assert exactify.factor(x**4 + 1, over="Q(sqrt(2))").to_sympy() == (x**2 + sqrt(2) * x + 1) * (
        x**2 - sqrt(2) * x + 1
    )
    result = exactify.factor([1, 0, 0, -2], over="Q[a]/(a^3 - 2)")
    assert [each.factor for each in result.factors] == ["x - a", "x^2 + a*x + a^2"]
    assert is_same(result.to_sympy(), x**3 - 2)


def test_coefficients_and_roots_may_be_radicals():
    coefficients = [1, -1 - sqrt(3), sqrt(3)]
    assert exactify.recover(coefficients, roots=[1.0, 1.7320508]).to_sympy() == (x - 1) * (x - sqrt(3))
    assert exactify.check(coefficients, roots=np.roots([float(each) for each in coefficients]))
    assert not exactify.check(coefficients, roots=[1.0, 1.7330508])


def test_cancel_works_in_the_field():
    assert exactify.cancel(x**2 - 2, x - sqrt(2)).to_sympy() == x + sqrt(2)


def test_floats_show_their_field():
    result = exactify.factor(np.poly([1, 1, 2**0.5, 2**0.5, 2**0.5]), over="R")
    assert result.status == "near"
    assert result.to_sympy() == (x - 1) ** 2 * (x - sqrt(2)) ** 3


def test_nested_roots_reach_sympy():
    result = exactify.identify(np.cos(np.pi / 8))
    assert result.to_sympy() == sqrt(2 + sqrt(2)) / 2
    assert result.generators[0].radicals


@pytest.mark.parametrize(("field", "cause"), [("Q[a]/(a^2 - 1)", "reducible"), ("Q(pi)", "transcendental")])
def test_a_false_field_is_refused(field, cause):
    with pytest.raises(exactify.InputError, match=cause):
        exactify.factor(x**2 - 2, over=field)


def test_a_root_of_a_variable_is_refused():
    with pytest.raises(exactify.InputError):
        exactify.factor(sqrt(x) + sqrt(2))
