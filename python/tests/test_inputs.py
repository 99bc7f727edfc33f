from decimal import Decimal
from fractions import Fraction

import control
import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from scipy import signal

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


def test_digits_can_be_stated():
    assert [exactify.factor("x^2 - 5.44x + 7.39", digits=each).factors[0].multiplicity for each in (3, 6)] == [2, 1]
    displayed = control.tf([1, 5.629], [1, 14.8, 68.99, 97.65])
    assert [len(exactify.cancel(displayed, digits=each).to_control().poles()) for each in (None, 4)] == [3, 2]
    with pytest.raises(exactify.InputError, match="digits"):
        exactify.factor([1, 0.5], digits=0)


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


@pytest.mark.parametrize("basis", ["Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"])
@pytest.mark.parametrize(
    "coefficients", [[-4, 0, 1, 0, 2], [0.1, 0.7, 0, 1.3], [1 + 2j, 0, 0.5j, 1], [Fraction(1, 3), 0, 1]]
)
def test_a_series_is_converted_without_rounding(basis, coefficients):
    function = {
        "Polynomial": lambda n, t: t**n,
        "Chebyshev": sp.chebyshevt,
        "Legendre": sp.legendre,
        "Laguerre": sp.laguerre,
        "Hermite": sp.hermite,
        "HermiteE": sp.hermite_prob,
    }[basis]
    series = getattr(np.polynomial, basis)(coefficients, domain=[0, 3], window=[-1, 1])
    wanted = sum(sp.nsimplify(each) * function(n, 2 * x / 3 - 1) for n, each in enumerate(coefficients))
    assert sp.expand(exactify.factor(series, exact=True).to_sympy() - wanted) == 0


def test_a_whole_series_is_exact_unasked():
    assert str(exactify.factor(np.polynomial.Legendre.basis(3))) == "5/2*x*(x^2 - 3/5)"


def test_floats_that_stay_in_decimals_keep_their_precision():
    assert sp.Poly(exactify.factor([1.5, 0, -0.5]).to_sympy()).coeffs() == pytest.approx([1.5, -0.5], rel=1e-15)
    system = control.tf([1], [7.875, 0, -8.75, 0, 1.875, 0])
    assert exactify.cancel(system).to_control()(2) == pytest.approx(system(2), rel=1e-14)


def test_products_in_sympy_are_multiplied_out():
    assert exactify.factor((x + y / 2 + 1) ** 2 - (x - 1) ** 2).to_sympy().expand() == x * y + 4 * x + y**2 / 4 + y
    assert str(exactify.factor(x * (x - 1 / x))) == "(x + 1)*(x - 1)"
    assert exactify.check(9 * x**2 - 1, factors=sp.factor_list(9 * x**2 - 1))


def test_each_column_of_a_table_keeps_its_type_and_label():
    table = pd.DataFrame({"a": np.float32([0.5, 1 / 3]), "b": [1, 10**18 + 1], "c": [0.25, 2 / 7]}, index=["p", "q"])
    assert exactify.rationalize(table).loc["q"].to_dict() == {"a": Fraction(1, 3), "b": 10**18 + 1, "c": Fraction(2, 7)}
    assert exactify.rationalize(sp.Rational(333, 1000), max_denominator=10) == sp.Rational(1, 3)


def test_other_transfer_functions():
    assert str(exactify.cancel(signal.TransferFunction([1, 1], [1, 3, 2], dt=1))) == "1/(z + 2)"
    assert str(exactify.cancel(signal.ZerosPolesGain([-1], [-1, -2], 3))) == "3/(s + 2)"
    assert exactify.cancel(control.tf([0], [1, 2])).to_control()(1) == 0
    assert exactify.cancel(0, x + 0.5).to_sympy() == 0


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
        (lambda: exactify.factor(x - sp.pi), "not rational"),
        (lambda: exactify.factor(sp.Poly(x**2 + 1, modulus=5)), "finite field"),
        (lambda: exactify.factor(sp.Symbol("A", commutative=False) ** 2 - 1), "commute"),
        (lambda: exactify.factor(np.polynomial.Legendre([1, np.nan]), exact=True), "finite"),
        (lambda: exactify.cancel([1], [0.0]), "denominator is zero"),
        (lambda: exactify.recover([1, -2, 1], roots=[(1.0, 2)]), "one dict"),
        (lambda: exactify.rationalize(0.5 * x, details=True), "are for numbers"),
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


@pytest.mark.parametrize("domain", [sp.GF(5), sp.GF(5)[sp.Symbol("y")], sp.GF(5).frac_field(sp.Symbol("y"))])
def test_a_polynomial_modulo_a_prime_is_refused(domain):
    with pytest.raises(exactify.InputError, match="finite field"):
        exactify.factor(sp.Poly(x**2 + 1, x, domain=domain))


def test_short_and_long_floats_keep_their_values():
    assert str(exactify.factor(np.array([1, -1025], np.float16), exact=True)) == "x - 1025"
    assert exactify.rationalize(np.float16(0.1), exact=True) == Fraction(1, 10)
    third = np.longdouble(1) / 3
    assert exactify.rationalize(third, exact=True) == Fraction(str(third))
    root = exactify.check([3, -2], roots=np.array([2 / 3], np.float16)).roots[0]
    assert root.error == pytest.approx(2 / 3 - float(np.float16(2 / 3)), rel=1e-5)
