"""From a series of `np.polynomial`, in any basis and on any domain, to coefficients of powers."""

import sys
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from ._errors import InputError
from ._numbers import ExactComplex, is_from

_TO_POWERS = {
    "chebyshev.Chebyshev": "cheb2poly",
    "legendre.Legendre": "leg2poly",
    "laguerre.Laguerre": "lag2poly",
    "hermite.Hermite": "herm2poly",
    "hermite_e.HermiteE": "herme2poly",
    "polynomial.Polynomial": "polytrim",
}
# A larger double is whole whatever was meant.
_LARGEST_WHOLE = 2**53


def in_powers(series: Any, exact: bool) -> Any:
    """An array, from the lowest power up. With `exact`, or if no number of the series is rounded, nothing is."""
    numpy = sys.modules["numpy"]
    if isinstance(series, numpy.polynomial.Polynomial) and (series.domain == series.window).all():
        return series.coef
    try:
        if exact or all(map(_is_exact, [*series.coef, *series.domain, *series.window])):
            real, imaginary = ([getattr(each, part, None) for each in series.coef] for part in ("real", "imag"))
            if not any(imaginary):
                return _exactly(series, series.coef if None in real else real)
            parts = zip_longest(_exactly(series, real), _exactly(series, imaginary), fillvalue=0)
            return numpy.fromiter((ExactComplex(*each) for each in parts), object)
        return series.convert(kind=numpy.polynomial.Polynomial).coef
    except (ValueError, TypeError, ZeroDivisionError):
        raise InputError("a series needs finite coefficients, and a real domain and window with some length") from None


def _is_exact(value: Any) -> bool:
    return hasattr(value, "denominator") or abs(value) < _LARGEST_WHOLE and value == int(value.real)


def _exactly(series: Any, coefficients: Any) -> Any:
    """NumPy's own conversion, on fractions. Its `convert` would divide floats."""
    numpy = sys.modules["numpy"]

    def fractions(values: Any) -> Any:
        return numpy.array([Fraction(each if hasattr(each, "denominator") else str(each)) for each in values], object)

    for name, function in _TO_POWERS.items():
        module, kind = name.split(".")
        if is_from(f"numpy.polynomial.{module}", kind, series):
            powers = getattr(getattr(numpy.polynomial, module), function)(fractions(coefficients))
            break
    else:
        raise TypeError
    plain = numpy.polynomial.polynomial
    line = fractions(numpy.polynomial.polyutils.mapparms(fractions(series.domain), fractions(series.window)))
    composed = powers[-1:]
    for power in range(len(powers) - 2, -1, -1):
        composed = plain.polyadd(plain.polymul(composed, line), powers[power : power + 1])
    return composed
