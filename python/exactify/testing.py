"""Assertions for the tests of a root finder or a numerical factorizer."""

from typing import Any

from ._problems import check
from ._results import Check

__all__ = ["assert_factorization"]

# With the lines that pytest adds, these fit on a screen.
_SHOWN_PROBLEMS = 4


def assert_factorization(polynomial: Any = None, *, roots: Any = None, factors: Any = None, **options: Any) -> Check:
    """Raises `AssertionError` with the diagnosis, unless `check` finds the approximations valid.

    The `options` are those of `check`, such as `matrix`, `forward_tolerance` and `real`.
    The error's `result` is the `Check`.

    >>> assert_factorization([1, 0, -2], roots=[2**0.5, -(2**0.5)], forward_tolerance=1e-15).status
    'valid'
    """
    __tracebackhide__ = True
    result = check(polynomial, roots=roots, factors=factors, **options)
    if not result:
        error = AssertionError(_diagnosis(result))
        vars(error)["result"] = result
        raise error
    return result


def _diagnosis(result: Check) -> str:
    """The main fault comes first, since pytest's summary shows only that line."""
    lines = [f"{problem.kind}: {problem.message}" for problem in result.problems[:_SHOWN_PROBLEMS]]
    if len(result.problems) > _SHOWN_PROBLEMS:
        lines.append(f"and {len(result.problems) - _SHOWN_PROBLEMS} more")
    digits = [root.digits for root in result.roots or [] if root.digits is not None]
    forward = "unknown" if result.forward_error is None else f"{result.forward_error:.2g}"
    worst = f"the worst root has {min(digits)} right digit(s)" if digits else f"forward error {forward}"
    lines.append(f"backward error {result.backward_error:.2g}, tolerance {result.tolerance:.2g}, {worst}")
    return "\n".join([f"invalid: {lines[0]}", *lines[1:], "`print(exactify.check(...))` gives the whole report"])
