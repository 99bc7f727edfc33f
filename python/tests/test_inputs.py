from decimal import Decimal
from fractions import Fraction

import control
import mpmath
import numpy as np
import pytest
import sympy as sp

import exactify
from exactify import InputError

x, y = sp.symbols("x y")
PRODUCT = sp.Mul(9, x - sp.Rational(1, 3), x + sp.Rational(2, 3))


@pytest.mark.parametrize(
    "polynomial",
    [
        "9x^2 + 3x - 2",
        [9, 3, -2],
        (9, Fraction(3), Decimal(-2)),
        iter([9, 3, -2]),
        np.array([9, 3, -2], dtype=np.int8),
        np.array([[9, 3, -2]]),
        np.poly1d([9, 3, -2]),
        np.polynomial.Polynomial([-2, 3, 9]),
        np.polynomial.Chebyshev([2.5, 3, 4.5]),
        9 * x**2 + 3 * x - 2,
        sp.Eq(9 * x**2, 2 - 3 * x),
        sp.Poly(9 * x**2 + 3 * x - 2),
        sp.Matrix([9, 3, -2]),
    ],
)
def test_every_kind_of_polynomial(polynomial):
    assert exactify.factor(polynomial).to_sympy() == PRODUCT


@pytest.mark.parametrize("polynomial", ["9x^2 - 1", [9, 0, -1], 9 * x**2 - 1])
@pytest.mark.parametrize(
    "given",
    [
        {"roots": [0.3333, -0.3333]},
        {"roots": "[0.3333, -0.3333]"},
        {"roots": {0.3333: 1, -0.3333: 1}},
        {"roots": np.array([1 / 3, -1 / 3], dtype=np.complex64)},
        {"roots": [mpmath.mpc(1) / 3, Decimal("-0.33333")]},
        {"factors": np.array([[1, -0.3333], [1, 0.3333]])},
        {"factors": ["x - 0.3333", (np.poly1d([1, 0.3333]), 1)]},
        {"factors": (x - 0.3333) * (x + 0.3333)},
    ],
)
def test_kinds_of_approximation_mix_with_kinds_of_polynomial(polynomial, given):
    assert {each.factor for each in exactify.recover(polynomial, **given).factors if each.from_} == {
        "x - 1/3",
        "x + 1/3",
    }
    assert exactify.check(polynomial, **given)


def test_each_number_has_its_own_precision():
    with mpmath.workdps(40):
        long = mpmath.mpf(123456789012) / 987654321091
        assert exactify.rationalize(long) == Fraction(123456789012, 987654321091)
    for third in (np.float16(1 / 3), np.float32(1 / 3), np.longdouble(1) / 3, Decimal("0.3333"), sp.Float("0.333", 3)):
        assert exactify.rationalize([third]) == [Fraction(1, 3)]
    assert str(exactify.factor(np.array([1, 2 / 3, 1 / 9], dtype=np.float32))) == "(x + 1/3)^2"
    huge = 10**6000 + 1
    assert exactify.factor([1, 0, -(huge**2)]).to_sympy() == (x - huge) * (x + huge)


def test_floats_are_inexact_unless_declared():
    assert exactify.factor([1, 0.66667, 0.11111]).status == "near"
    typed = exactify.factor([1, 0.66667, 0.11111], exact=True)
    assert (typed.status, typed.factors[0].factor) == ("verified", "x^2 + 66667/100000*x + 11111/100000")
    assert exactify.factor(x**2 + 2 * x / 3 + 0.1111111).status == "near"


def test_answers_are_in_the_callers_symbols():
    a, twin, odd, indexed = (
        sp.Symbol("a", positive=True),
        sp.Symbol("a"),
        sp.Symbol(r"\phi_{1}"),
        sp.IndexedBase("q")[1],
    )
    for product in ((a - twin) * (odd + 1), (indexed - sp.Dummy()) * (sp.Symbol("I") + sp.I)):
        result = exactify.factor(sp.expand(product))
        assert len(result.factors) == 2 and sp.expand(result.to_sympy() - product) == 0


def test_generators_become_the_right_roots():
    result = exactify.factor(8 * x**3 - 6 * x - 9 * 8, over="C")
    values = [complex(x - factor.evalf()) for factor in result.to_sympy().args[1:]]
    assert np.allclose(np.poly(values), [1, 0, -0.75, -9])
    assert float(exactify.identify(0.6234898018587335).to_sympy()) == pytest.approx(0.6234898018587335)


def test_shapes_are_kept_and_only_floats_are_replaced():
    fractions = exactify.rationalize(np.full((2, 1, 3), 2 / 7))
    assert fractions.shape == (2, 1, 3) and (fractions == Fraction(2, 7)).all()
    assert [[str(each) for each in row] for row in exactify.identify(np.array([[2**0.5, 0.25]]))] == [
        ["sqrt(2)", "1/4"]
    ]
    matrix = sp.Matrix([[x**0.5 / 3.0, sp.pi]])
    assert exactify.rationalize(matrix) == sp.Matrix([[sp.sqrt(x) / 3, sp.pi]])
    assert exactify.identify(0.8163265912 * x + 2**0.5) == 0.8163265912 * x + sp.sqrt(2)
    assert exactify.rationalize([0.5, 0.123], max_denominator=5, error=1e-3) == [Fraction(1, 2), None]


def test_a_transfer_function_comes_back():
    system = exactify.cancel(control.tf([2, 2 / 3], [1, 7 / 3, 2 / 3], 0.1, inputs="force")).to_control()
    assert (system.num[0][0].tolist(), system.den[0][0].tolist()) == ([2], [1, 2])
    assert (system.dt, system.input_labels) == (0.1, ["force"])
    assert exactify.cancel((x**2 - y**2) / (x + y)).to_sympy() == x - y
    assert str(exactify.cancel("t^2 - 1", [1, 1])) == "t - 1"


CYCLE = []
CYCLE.append(CYCLE)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exactify.factor([1, float("nan")]), "not a finite number"),
        (lambda: exactify.factor(x + sp.oo), "not a finite number"),
        (lambda: exactify.recover([1, -1], roots=[np.inf]), "not a finite number"),
        (lambda: exactify.rationalize(Decimal("NaN")), "not a finite number"),
        (lambda: exactify.rationalize(Decimal("1e999999999")), "past the limit"),
        (lambda: exactify.factor([]), "empty"),
        (lambda: exactify.rationalize(np.array([])), "empty"),
        (lambda: exactify.factor([0, 0]), "zero"),
        (lambda: exactify.factor([1, [2, 3]]), "a list inside"),
        (lambda: exactify.factor(np.eye(2)), "shape"),
        (lambda: exactify.rationalize([[1.5], [2, 3]]), "ragged"),
        (lambda: exactify.rationalize(CYCLE), "nested"),
        (lambda: exactify.factor(None), "found None"),
        (lambda: exactify.factor(b"x"), "bytes"),
        (lambda: exactify.factor([1, "2"]), "`str`"),
        (lambda: exactify.factor([True, False]), "`bool`"),
        (lambda: exactify.factor(sp.sin(x) + 1), "not a term"),
        (lambda: exactify.factor(x - sp.sqrt(2)), "not rational"),
        (lambda: exactify.factor(sp.Poly(x**2 + 1, modulus=5)), "finite field"),
        (lambda: exactify.factor("x", over="Z"), "`over` must be"),
        (lambda: exactify.factor("x", timeout=-1), "`timeout` must be"),
        (lambda: exactify.recover([1, -1]), "`roots=`"),
        (lambda: exactify.recover([1, -1], factors=[1.0]), "`roots=`"),
        (lambda: exactify.recover(x - 1, factors=[y - 1.0]), "`y` is not one of the variables"),
        (lambda: exactify.recover(x - 1, roots={1.0: 0}), "multiplicity"),
        (lambda: exactify.factor("x^2 + pi"), r"\^\n.*variables=\["),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
