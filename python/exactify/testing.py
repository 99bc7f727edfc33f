"""Assertions for the tests of a root finder or a numerical factorizer."""

from typing import Any

from ._problems import check
from ._results import Check

__all__ = ["assert_factorization"]


def assert_factorization(polynomial: Any, *, roots: Any = None, factors: Any = None, **options: Any) -> Check:
    """Raises `AssertionError` with the diagnosis, unless `check` finds the approximations valid.

    >>> assert_factorization([1, 0, -2], roots=[2**0.5, -(2**0.5)], tolerance=1e-12).status
    'valid'
    """
    __tracebackhide__ = True
    result = check(polynomial, roots=roots, factors=factors, **options)
    if not result:
        raise AssertionError(str(result))
    return result
