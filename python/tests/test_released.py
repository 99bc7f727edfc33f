"""Programs written against the release at 8994f02. These tests may gain lines, and never lose or change one."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

import exactify
from exactify.testing import assert_factorization

COMMON = dict(explain=False, timeout=60)
READING = dict(exact=False, variables=["t"], **COMMON)
OF_ALL = "status notes explanation"
OF_FACTORS = f"{OF_ALL} variables polynomial constant factors generators bound reason help"
t = sympy.Symbol("t")


def expect(result, kind, fields, text, status):
    assert isinstance(result, kind) and isinstance(result, exactify.Result)
    assert [name for name in fields.split() if not hasattr(result, name)] == []
    assert (result.status, result.to_dict()["status"], bool(result)) == (status, status, True)
    assert text in str(result) and status in repr(result) and status in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)) == result


def test_factor():
    result = exactify.factor(polynomial=[3, 2, 1 / 3], inexact=None, tolerance=None, over="Q", **READING)
    expect(result, exactify.Factorization, f"{OF_FACTORS} backward_error chance", "3*(t + 1/3)^2", "near")
    assert sympy.expand(result.to_sympy()) == 3 * t**2 + 2 * t + sympy.Rational(1, 3)
    assert exactify.factor(2 * sympy.I * t).to_sympy() == 2 * sympy.I * t
    assert str(exactify.factor("x^2 - 2", over="R")) == "(x + sqrt(2))*(x - sqrt(2))"
    assert exactify.factor([1, 0.3333], exact=True).factors[0].factor == "x + 3333/10000"


def test_recover():
    rules = dict(inexact=False, tolerance=None, over="Q", max_denominator=4, method="convergent", complete=True)
    result = exactify.recover(polynomial=[4, 0, -1], roots=[0.5], factors=[[1, 0.5001]], **rules, **READING)
    expect(result, exactify.Factorization, OF_FACTORS, "(t + 1/2)", "verified")
    factor = result.factors[0]
    assert isinstance(factor, exactify.Record) and (result.constant, result.bound) == ("4", "4")
    assert (factor.multiplicity, factor.method, factor.from_, factor.irreducible) == (1, "convergent", [1], True)
    assert not exactify.recover([1, 0, -2], roots=[7.0])


def test_check():
    rules = dict(factors=None, tolerance=1e-9, over="Q", max_denominator=1)
    result = exactify.check(polynomial=[1, 0, -2], roots=np.roots([1, 0, -2]), **rules, **READING)
    fields = f"{OF_FACTORS} backward_error forward_error tolerance problems accuracy roots"
    expect(result, exactify.Check, fields, "valid", "valid")
    assert result.tolerance == 1e-9 and result.roots[0].error < 1e-15
    assert assert_factorization([1, 0, -1], roots=[1.0, -1.0], tolerance=1e-9).status == "valid"
    with pytest.raises(AssertionError, match="missing"):
        assert_factorization([1, 0, -1], roots=[1.0])


def test_cancel():
    result = exactify.cancel(numerator=[2, 2], denominator=[1, 3, 2], tolerance=None, **READING)
    fields = f"{OF_ALL} variables input constant numerator denominator common backward_error chance"
    expect(result, exactify.Cancellation, fields, "2/(t + 2)", "verified")
    assert result.to_sympy() == 2 / (t + 2) and result.to_control().den[0][0].tolist() == [1, 2]


def test_rationalize_and_identify():
    fields = f"{OF_ALL} input exact minimal_polynomial chance generators numbers"
    rules = dict(max_denominator=9, error=1e-3, method="auto", exact=False, **COMMON)
    assert exactify.rationalize(value=[0.3333], details=False, **rules) == [Fraction(1, 3)]
    expect(exactify.rationalize(0.3333, details=True, **rules), exactify.Value, fields, "1/3", "unique")
    result = exactify.identify(value=math.sqrt(2), degree=2, **COMMON)
    expect(result, exactify.Value, fields, "sqrt(2)", "guess")
    assert (result.to_sympy(), result.minimal_polynomial) == (sympy.sqrt(2), "x^2 - 2")


def test_errors_and_the_version():
    with pytest.raises(ValueError) as caught:
        exactify.factor("x^2 +")
    assert isinstance(caught.value, exactify.InputError) and (caught.value.line, caught.value.column) == (1, 6)
    with pytest.raises(TimeoutError):
        exactify.recover([1, 0, -2], roots=[1.414, -1.414], timeout=0)
    assert exactify.__version__.count(".") == 2
