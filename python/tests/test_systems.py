import control
import numpy as np
import pytest
from scipy import signal

import exactify


@pytest.mark.parametrize("gain", [1.0, 1e-15])
def test_a_small_gain_loses_no_zero(gain):
    state = signal.ZerosPolesGain([-1, -3], [-3, -4, -5], 1).to_ss()
    for system in [
        signal.ZerosPolesGain([-1, -3], [-3, -4, -5], gain),
        signal.StateSpace(state.A, state.B, gain * state.C, state.D),
    ]:
        result = exactify.cancel(system)
        assert (result.numerator, result.denominator) == ("s + 1", "s^2 + 9*s + 20")
        assert result.to_control().num[0][0][0] == pytest.approx(gain, rel=1e-12, abs=0)


def test_a_narrow_filter_keeps_its_numerator():
    result = exactify.cancel(signal.dlti(*signal.butter(10, 0.01, output="zpk")))
    assert result.numerator.startswith("z^10 + ")


def test_a_system_with_two_inputs_or_outputs_is_refused():
    for system in [
        signal.StateSpace(-np.eye(2), np.eye(2), [[1, 1]], [[0, 0]]),
        signal.TransferFunction([[1, 1], [1, 2]], [1, 3, 2]),
        control.tf([[[1], [2]]], [[[1, 1], [1, 2]]]),
    ]:
        with pytest.raises(exactify.InputError, match="one input and one output"):
            exactify.cancel(system)


@pytest.mark.parametrize(
    ("system", "step"),
    [
        (signal.dlti([1, 1], [1, 3, 2], dt=0.1), 0.1),
        (signal.dlti([1, 1], [1, 3, 2]), True),
        (signal.lti([1, 1], [1, 3, 2]), 0),
        ("tf([1 1], [1 3 2], 0.1)", 0.1),
        ("tf([1 1], [1 3 2], -1)", True),
        (">> b = [1 1];\n>> a = [1 3 2];\n>> tf(b, a, 0.5);", 0.5),
        ("  z + 1\n-------------\nz^2 + 3 z + 2\n\nSample time: 100 milliseconds", 0.1),
        ("tf([1 1], [1 3 2])", 0),
        ("signal.dlti([1, 1], [1, 3, 2])", True),
        (repr(signal.dlti([1, 1], [1, 3, 2], dt=1e-3)), 1e-3),
        (str(control.tf([1, 1], [1, 3, 2], 0.5)), 0.5),
        ("  z + 1\n-------------\nz^2 + 3 z + 2\n\nSample time: 0.25 seconds", 0.25),
    ],
)
def test_the_time_step_is_kept(system, step):
    cancelled = exactify.cancel(system).to_control()
    assert (cancelled.dt, cancelled.den[0][0].tolist()) == (step, [1, 2])


def test_a_radical_is_never_taken_for_the_variable_of_a_system():
    with pytest.raises(ValueError, match="radicals"):
        exactify.cancel("sqrt(2)*(s + 1)/(s + 2)").to_control()
