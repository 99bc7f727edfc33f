"""Exact factors of a polynomial from approximate ones, proved by multiplying back.

>>> import exactify
>>> print(exactify.recover([3, -1, -6, 2], roots=[1.41421, -1.41421, 0.33333]))
3*(x^2 - 2)*(x - 1/3)
"""

from . import testing
from ._errors import InputError
from ._native import VERSION as __version__
from ._problems import apart, cancel, check, factor, recover
from ._results import Cancellation, Check, Factorization, PartialFractions, Record, Result, Value
from ._values import identify, rationalize

__all__ = [
    "Cancellation",
    "Check",
    "Factorization",
    "InputError",
    "PartialFractions",
    "Record",
    "Result",
    "Value",
    "__version__",
    "apart",
    "cancel",
    "check",
    "factor",
    "identify",
    "rationalize",
    "recover",
    "testing",
]
