import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from scipy import linalg

import exactify


@pytest.mark.parametrize(
    "exact",
    [
        sp.sqrt(sp.pi) / 2,
        4 / sp.pi,
        1 - sp.exp(-1),
        sp.zeta(3) / 7,
        sp.log(1 + sp.sqrt(2)),
        sp.EulerGamma + sp.Rational(1, 2),
    ],
)
def test_constants_come_back_in_sympy(exact):
    result = pickle.loads(pickle.dumps(exactify.identify(float(exact.evalf(30)))))
    assert result.to_sympy() == exact


def test_constants_may_be_text_a_list_or_a_dict():
    for constants in ["pi,E", ["pi", "E"], [sp.pi, sp.E]]:
        assert exactify.identify(3 * math.pi - math.e, constants=constants).to_sympy() == 3 * sp.pi - sp.E
    # These names mean something else to SymPy, or to Python.
    for name in ["S", "gamma", "lambda"]:
        found = exactify.identify(0.4162199923623672, constants={name: 0.6243299885435509})
        assert found.to_sympy() == 2 * sp.Symbol(name) / 3
    with pytest.raises(exactify.InputError, match="unknown"):
        exactify.identify(0.5, constants=["tau"])


def test_an_error_can_be_stated_and_few_digits_give_candidates():
    assert str(exactify.identify(0.8660254041234567, error=1e-9)) == "1/2*sqrt(3)"
    short = exactify.identify(0.707)
    assert not short and short.candidates[0].exact == "1/2*sqrt(2)"


def test_the_results_of_one_list_have_distinct_generators():
    values = [2 ** (1 / 3), 3 ** (1 / 3), 1e-17 / 3]
    results = exactify.identify(values)
    assert [each.exact for each in results] == ["a1", "a2", "0"]
    total = exactify.identify(values[0] * sp.Symbol("x") + values[1])
    assert len(total.atoms(sp.CRootOf)) == 2


def test_a_null_vector_gives_its_ratios():
    # C8H18 + O2 -> CO2 + H2O
    null = linalg.null_space(np.array([[8, 0, -1, 0], [18, 0, 0, -2], [0, 2, -2, -1]]))[:, 0]
    assert list(exactify.rationalize(null * np.sign(null[0]), ratio=True)) == [2, 25, 16, 18]
    assert exactify.rationalize([math.pi, math.e], ratio=True) is None
    assert exactify.rationalize([0.3511, 0.9363], ratio=True, details=True).status == "guess"
    with pytest.raises(exactify.InputError, match="vector"):
        exactify.rationalize(0.5, ratio=True)


def test_a_list_loses_its_dust_and_the_text_of_an_expression_is_not_evaluated():
    assert exactify.rationalize([1 / 3, 3.11164266e-19]) == [Fraction(1, 3), 0]
    result = exactify.rationalize("0.25*sin(0.333333*x)")
    assert (result.exact, [each.exact for each in result.numbers]) == ("1/4*sin(1/3*x)", ["1/4", "1/3"])
    with pytest.raises(ValueError, match="not evaluated"):
        result.to_sympy()


def test_the_solutions_of_sympy_keep_their_containers():
    x, y = sp.symbols("x y")
    assert exactify.rationalize([{x: 0.5, y: 0.25 * x}]) == [{x: Fraction(1, 2), y: x / 4}]
    assert exactify.identify((sp.sqrt(2), 0.5**0.5 * y)) == (sp.sqrt(2), sp.sqrt(2) / 2 * y)
