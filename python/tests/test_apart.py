"""Partial fractions, beside SciPy's and SymPy's."""

import pickle

import numpy as np
import pytest
import scipy.signal
import sympy

import exactify

s = sympy.Symbol("s")


@pytest.mark.parametrize("over", ["Q", "R", "C"])
@pytest.mark.parametrize(
    ("numerator", "denominator"),
    [
        ([1, 0, 0, 0, 2], [1, 3, 2]),
        ([1, 2], [1, 2, 5, 0]),
        ([3, 1], [1, 0, -1, -1]),
        ([1], [1, 0, 0, 0, 1]),
        ([2], [4]),
    ],
)
def test_residues_are_scipys_where_poles_are_simple(numerator, denominator, over):
    ours, theirs = (
        exactify.apart(numerator, denominator, over=over).residues(),
        scipy.signal.residue(numerator, denominator),
    )
    order = [np.argmin(abs(ours[1] - pole)) for pole in theirs[1]]
    assert sorted(order) == list(range(len(ours[1])))
    for own, peer in zip((ours[0][order], ours[1][order], ours[2]), theirs, strict=True):
        np.testing.assert_allclose(own, peer, atol=1e-12)


@pytest.mark.parametrize("poles", [[-1 / 3] * 5 + [-2], [-np.pi] * 3 + [-np.e], [-1 + 2j, -1 - 2j] * 3 + [0.0]])
def test_a_multiple_pole_keeps_its_multiplicity(poles):
    numerator, denominator = [1.0, 0.7], np.poly(poles)
    r, p, k = exactify.apart(numerator, denominator).residues()
    np.testing.assert_allclose(np.sort_complex(p), np.sort_complex(poles), atol=1e-12)
    above, below = scipy.signal.invres(r, p, k)
    np.testing.assert_allclose(above[-2:], numerator, atol=1e-9)
    np.testing.assert_allclose(above[:-2], 0, atol=1e-9)
    np.testing.assert_allclose(below, denominator, atol=1e-9)


def test_the_sum_and_its_text_reach_sympy():
    quotient = (s**7 + 3) / ((3 * s + 1) ** 2 * (s**2 + 2) ** 2 * s)
    for over in ("Q", "C"):
        result = pickle.loads(pickle.dumps(exactify.apart(quotient, over=over)))
        assert result.status == "verified"
        for found in (result.to_sympy(), sympy.sympify(str(result))):
            assert abs(sympy.N((found - quotient).subs(s, 5), 40)) < 1e-30
    assert exactify.apart(0 * s, s + 1).to_sympy() == 0


def test_a_system_is_taken_apart():
    assert str(exactify.apart(scipy.signal.lti([], [-1, -1, 0], 1))) == "1/s - 1/(s + 1) - 1/(s + 1)^2"


@pytest.mark.parametrize("design", [scipy.signal.butter(7, 0.005), scipy.signal.cheby1(7, 1, 0.01)])
def test_a_narrow_filter_stays_stable(design):
    result = exactify.apart(design)
    assert result.backward_error < 1e-13
    assert max(abs(result.residues()[1])) < 1


def test_several_variables_are_refused():
    with pytest.raises(exactify.InputError, match="one variable"):
        exactify.apart("1/(x + y)")
