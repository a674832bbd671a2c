"""Judge a simulated spike train without caring how it was integrated."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from course_lib.checks import expect
from course_lib.checks.failure import Comparison
from course_lib.results import Trace
from course_lib.units import ms, mV
from course_lib.validation import Array


def voltage_comparison(t: Array, v: Array, expected: Trace) -> Comparison:
    """The student's voltage over the expected one."""
    wanted = np.interp(t, expected.t, expected.v)
    return Comparison(t / ms, v / mV, wanted / mV, "Time (ms)", "V (mV)")


def step_is(t: Array, dt: float) -> None:
    """Require that a simulation took the step that it was given."""
    is_used = abs(np.diff(t).mean() / dt - 1) < 0.02
    expect.that(is_used, "dt ignored", "Your times are not `dt` apart. Is that argument used?")


def spike_times(value: Any, t: Array) -> Array:
    """`value` as spike times within the run, each spike counted once."""
    times = expect.numbers(value, "the spike times", (-1,))
    step = t[1] - t[0]
    expect.that(
        times.shape != t.shape or not np.isin(times, (0, 1)).all(),
        "flags for times",
        "Return the times of the spikes, not a 0 or 1 for every step.",
    )
    expect.that(
        ((times >= -step) & (times <= t[-1] + 2 * step)).all(),
        "spike time units",
        "Some spike times lie outside the run. Are they step numbers or milliseconds? Use seconds.",
    )
    expect.that(
        (np.diff(times) > 2.5 * step).all(),
        "spike at every step",
        "A spike is counted at every step above threshold. Does a reset bring V back down after "
        "each spike, and is the update multiplied by dt?",
    )
    return times


def same_train(
    times: Array,
    expected: Trace,
    plot: Comparison,
    rtol: float,
    suspects: Iterable[expect.Suspect] = (),
    advice: str = "",
) -> None:
    """Compare the first spike's time and every interval, so that small errors do not add up.

    The values of a suspect are the spike times that its mistake would give.
    """

    def matches(target: Any) -> bool:
        shared = min(len(times), len(target))
        yours, wanted = (np.diff(each[:shared], prepend=0.0) for each in (times, target))
        has_count = abs(len(times) - len(target)) <= 1 + rtol * len(target)
        both_fire = bool(len(times)) == bool(len(target))
        return has_count and both_fire and np.allclose(yours, wanted, rtol=rtol, atol=0)

    if matches(expected.spike_times):
        return
    for suspect in suspects:
        expect.that(not matches(suspect.produced()), suspect.kind, suspect.hint, plot)
    silent = "Your cell never spikes, but this current should make it fire. Is each spike recorded?"
    expect.that(len(times), "no spikes", silent, plot)
    expect.that(False, "wrong spike times", f"Your spikes come at the wrong times. {advice}", plot)
