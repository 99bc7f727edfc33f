"""The numerator and the denominator of a quotient or of a linear system, and its time step."""

import re
import sys
from typing import Any, NamedTuple

from ._errors import InputError
from ._inputs import rows_of
from ._numbers import is_from, is_number

_NUMBER = r"\d+\.?\d*(?:e[-+]?\d+)?|\.\d+"
# `tf([..], [..], 0.1)`, and what python-control, SciPy, MATLAB and Octave print.
_TIME_STEP = re.compile(rf"(?:\]\)?,|tf\(\w+, *\w+,|\bdt *[=:]|Sampl\w+ time:) *(True|-1|unspecified|{_NUMBER}) *(\w*)")
_SECONDS = dict(nanoseconds=1e-9, microseconds=1e-6, milliseconds=1e-3, minutes=60, hours=3600, days=86400)


class Sides(NamedTuple):
    """Two polynomials, one quotient in text, or a square matrix A with the lists B, C and D."""

    polynomials: list[Any]
    variable: str | None = None
    # The keywords with which python-control makes the same kind of system.
    keywords: dict[str, Any] = {}


def sides_of(quotient: Any) -> Sides:
    if is_from("control", "TransferFunction", quotient) or is_from("control", "StateSpace", quotient):
        _expect_one_channel(quotient.ninputs, quotient.noutputs)
        keywords = dict(dt=quotient.dt, inputs=quotient.input_labels, outputs=quotient.output_labels)
        parts = (
            _of_state_space(quotient.A, quotient.B, quotient.C, quotient.D)
            if hasattr(quotient, "A")
            else [quotient.num[0][0], quotient.den[0][0]]
        )
        return Sides(parts, "z" if quotient.isdtime(strict=True) else "s", keywords)
    if isinstance(quotient, tuple) and len(quotient) == 4:
        return Sides(_of_state_space(*quotient), "s")
    if isinstance(quotient, tuple) and len(quotient) == 5:
        return Sides(_of_state_space(*quotient[:4]), "z", dict(dt=quotient[4]))
    if is_from("scipy.signal", "dlti", quotient):
        return Sides(_of_scipy(quotient), "z", dict(dt=quotient.dt))
    if is_from("scipy.signal", "lti", quotient):
        return Sides(_of_scipy(quotient), "s")
    if isinstance(quotient, tuple) and len(quotient) == 2 and all(hasattr(side, "__len__") for side in quotient):
        return Sides(list(quotient))
    if is_from("sympy", "Expr", quotient):
        return Sides(list(quotient.as_numer_denom()))
    if isinstance(quotient, str) and (found := _TIME_STEP.search(quotient)):
        is_unknown = found[1] in ("True", "-1", "unspecified")
        return Sides([quotient], None, dict(dt=is_unknown or float(found[1]) * _SECONDS.get(found[2], 1)))
    return Sides([quotient], None, dict(dt=True) if isinstance(quotient, str) and "dlti(" in quotient else {})


def _expect_one_channel(inputs: int, outputs: int) -> None:
    if (inputs, outputs) != (1, 1):
        raise InputError("a quotient has one input and one output, and this system has more: pass each pair in turn")


def _of_scipy(system: Any) -> list[Any]:
    """SciPy's own `to_tf` drops leading coefficients below 1e-14, and every input but the first."""
    numpy = sys.modules["numpy"]
    _expect_one_channel(system.inputs, system.outputs)
    if is_from("scipy.signal", "TransferFunction", system):
        return [system.num, system.den]
    if is_from("scipy.signal", "ZerosPolesGain", system):
        return [system.gain * numpy.poly(numpy.ravel(system.zeros)), numpy.poly(system.poles)]
    return _of_state_space(system.A, system.B, system.C, system.D)


def _of_state_space(a: Any, b: Any, c: Any, d: Any) -> list[Any]:
    if not is_number(a) and 0 in getattr(a, "shape", ()):
        return [_flat(d)[0], [1]]
    a = [[a]] if is_number(a) else a
    (b, of_b), (c, of_c), (d, _) = map(_flat, (b, c, d))
    _expect_one_channel(of_b[-1] if len(of_b) == 2 else 1, of_c[0] if len(of_c) == 2 else 1)
    _expect_one_channel(len(d), 1)
    return [a, b, c, d]


def _flat(block: Any) -> tuple[list[Any], list[int]]:
    """The entries of a number, a list or a matrix, and its shape."""
    if is_number(block):
        return [block], []
    if len(getattr(block, "shape", ())) < 2 and all(map(is_number, block)):
        return list(block), [len(block)]
    rows = rows_of(block)
    return [entry for row in rows for entry in row], [len(rows), len(rows[0])]
