from fractions import Fraction

import control
import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from scipy import signal, sparse

import exactify
from exactify.testing import assert_factorization

MARKOV = [[1 / 2, 1 / 3], [1 / 2, 2 / 3]]


@pytest.mark.parametrize(
    "matrix",
    [
        MARKOV,
        np.array(MARKOV),
        np.float32(MARKOV),
        pd.DataFrame(MARKOV),
        sparse.csr_array(MARKOV),
        mpmath.matrix(MARKOV),
        sp.Matrix([[3, 2], [3, 4]]) / 6,
        [[Fraction(1, 2), Fraction(1, 3)], [Fraction(1, 2), Fraction(2, 3)]],
        "[1/2 1/3; 1/2 2/3]",
    ],
)
def test_each_kind_of_matrix(matrix):
    assert str(exactify.factor(matrix=matrix)) == "(x - 1/6)*(x - 1)"


def test_radicals_in_a_matrix_are_exact():
    result = exactify.factor(matrix=sp.Matrix([[1, sp.sqrt(2)], [sp.sqrt(2), 0]]), variables="t")
    assert (str(result), result.status) == ("(t + 1)*(t - 2)", "verified")


def test_an_eigenvalue_solver_is_judged():
    matrix = np.random.default_rng(1).normal(size=(6, 6))
    values = np.linalg.eigvals(matrix)
    assert assert_factorization(matrix=matrix, roots=values).backward_error < 1e-14
    assert not exactify.check(matrix=matrix, roots=values + 1e-4)
    assert str(exactify.recover(matrix=[[2, 1], [1, 2]], roots=[3.0001, 0.9999])) == "(x - 3)*(x - 1)"


def test_roots_alone():
    assert (
        str(exactify.recover(roots=np.linalg.eigvals([[1, 2, 0], [3, 4, 0], [0, 0, 7]]))) == "(x - 7)*(x^2 - 5*x - 2)"
    )
    assert str(exactify.recover(roots={1 / 3: 2}, variables="s")) == "(s - 1/3)^2"
    assert str(exactify.recover(roots="[0.3333333, 2]")) == "(x - 1/3)*(x - 2)"


def test_each_kind_of_state_space():
    blocks = (np.diag([-1 / 3, -2]), np.ones((2, 1)), np.array([[1.0, 0]]), np.zeros((1, 1)))
    for system in [
        blocks,
        control.ss(*blocks),
        signal.StateSpace(*blocks),
        ([[-1 / 3, 0], [0, -2]], [1, 1], [1, 0], 0),
    ]:
        assert str(exactify.cancel(system)) == str(exactify.apart(system)) == "1/(s + 1/3)"
    assert exactify.cancel(control.ss(*blocks, 0.1)).to_control().dt == 0.1
    assert str(exactify.cancel(control.ss([], [], [], 2))) == "2"
    assert str(exactify.cancel(([[-sp.sqrt(2)]], [1], [1], 0))) == "1/(s + sqrt(2))"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exactify.factor(matrix=[[1, 2, 3, 4]]), "square"),
        (lambda: exactify.factor(matrix=np.ones(4)), "square"),
        (lambda: exactify.factor(matrix=[[1.0, np.nan], [0, 1]]), "finite"),
        (lambda: exactify.factor([1, 2], matrix=[[1]]), "not both"),
        (lambda: exactify.factor(), "needs a polynomial"),
        (lambda: exactify.check(roots=[1.0]), "needs a polynomial"),
        (lambda: exactify.recover(roots=[1.5], exact=True), "inexact"),
        (lambda: exactify.cancel(control.ss(-np.eye(2), np.eye(2), [[1, 1]], 0)), "one input"),
    ],
)
def test_misuse_is_refused(call, cause):
    with pytest.raises(exactify.InputError, match=cause):
        call()


def test_an_adjacency_matrix_may_be_boolean_but_not_masked():
    assert str(exactify.factor(matrix=np.array([[0, 1], [1, 0]]) > 0)) == "(x + 1)*(x - 1)"
    with pytest.raises(exactify.InputError, match="masked"):
        exactify.factor(matrix=np.ma.array([[2.0, 1], [1, 2]], mask=[[0, 1], [0, 0]]))


def test_a_sampled_system_may_come_with_its_time_step():
    blocks = tuple(np.array([[value]]) for value in (0.0, 1.0, 1.0, 0.0))
    assert str(exactify.cancel(signal.cont2discrete(blocks, 0.5))) == "(1/2)/(z - 1)"
