"""Hold a student's integrate-and-fire simulation against the library's."""

from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from course_lib import models, simulate
from course_lib.checks import expect, spiking
from course_lib.checks.exercise import Values
from course_lib.checks.failure import CheckFailed, Comparison
from course_lib.protocol import Current
from course_lib.results import Trace
from course_lib.units import ms, mV, nS, pA

# For each variable: its name in a hint, its axis label, and the unit of that label.
VARIABLES = {
    "v": ("the voltage", "V (mV)", mV),
    "g": ("the conductance", "G (nS)", nS),
    "i_sra": ("the adaptation current", "Adaptation current (pA)", pA),
}
NEAR_SPIKE = 0.5 * ms  # this close to a spike, the trace depends on the method
VOLTAGE_TOLERANCE = 0.4 * mV
ADAPTATION_TOLERANCE = 0.02  # of the variable's largest value


class Slip(NamedTuple):
    """A likely mistake, as the changes to the cell or to its start that have the same effect."""

    kind: str
    hint: str
    changes: Values = {}
    start: Values | None = None


def build(cell: Values) -> models.LIF:
    """The library's model of a cell that is described, as in the tutorials, by its resistance."""
    parameters = dict(cell)
    return models.LIF(g_l=1 / parameters.pop("r"), **parameters)


def read(returned: Any, duration: float, dt: float, *extras: str, runaway: str = "") -> Trace:
    """Check the form of (t, v, *extras, spike_times). `runaway` is the hint for endless spikes."""
    t, *series, times = expect.parts(returned, "t", "v", *extras, "spike_times")
    names = ("v", *extras)
    described = {VARIABLES[name][0]: values for name, values in zip(names, series, strict=True)}
    t, *series = expect.trace(t, described, duration)
    spiking.step_is(t, dt)
    try:
        times = spiking.spike_times(times, t)
    except CheckFailed as failure:
        if runaway and failure.kind == "spike at every step":
            raise CheckFailed(runaway, failure.kind) from None
        raise
    return Trace(t, times, dict(zip(names, series, strict=True)), {})


def starts_at_rest(yours: Trace, expected: Trace) -> None:
    """Require volts, and a first value of E_L."""
    expect.volts(yours.v[:1])
    plot = spiking.voltage_comparison(yours.t, yours.v, expected)
    is_at_rest = abs(yours.v[0] - expected.v[0]) < 0.1 * mV
    expect.that(is_at_rest, "wrong start", "V must start at e_l.", plot)


def has_no_peaks(yours: Trace) -> None:
    """Require a voltage that stays in bounds, and has had no spikes drawn into it."""
    expect.volts(yours.v)
    is_bare = yours.v.max() < 0 or np.diff(yours.v).max() < 20 * mV
    expect.that(is_bare, "spikes drawn in", "Leave v as the model gives it, with no peaks.")


def same_firing(
    yours: Trace,
    cell: Values,
    current: Current,
    slips: Iterable[Slip],
    advice: str,
    rtol: float = 0.01,
) -> None:
    """Compare a run that fires: first the spikes, then all that lies between them."""
    duration, dt = yours.t[-1], yours.t[1] - yours.t[0]
    expected = simulate(build(cell), current, duration, dt, record=yours.recorded)
    starts_at_rest(yours, expected)

    def spikes_with(slip: Slip) -> Any:
        slipped = build({**cell, **slip.changes})
        return simulate(slipped, current, duration, start=slip.start).spike_times

    suspects = [expect.Suspect(partial(spikes_with, slip), slip.kind, slip.hint) for slip in slips]
    plot = spiking.voltage_comparison(yours.t, np.clip(yours.v, -0.2, 0.2), expected)
    spiking.same_train(yours.spike_times, expected, plot, rtol, suspects, advice)
    for name in yours.recorded:
        hint = f"Your spikes come at the right times, but {VARIABLES[name][0]} between them is off."
        same_between_spikes(
            yours, expected, name, f"{hint} Is it stored at every step, in SI units?"
        )


def same_between_spikes(yours: Trace, expected: Trace, name: str, hint: str) -> None:
    """Compare one variable up to the last spike, with time stretched to line the spikes up."""
    _, label, unit = VARIABLES[name]
    t, shared = yours.t, min(len(yours.spike_times), len(expected.spike_times))
    clock, counts = t, np.full(len(t), True)
    if shared:
        mine, theirs = yours.spike_times[:shared], expected.spike_times[:shared]
        clock = np.interp(t, [0, *mine], [0, *theirs])
        counts = (t < mine[-1]) & (np.abs(t[:, None] - mine).min(axis=1) > NEAR_SPIKE)
    error = np.abs(yours[name] - np.interp(clock, expected.t, expected[name]))[counts].max()
    largest = max(np.abs(expected[name]).max(), 0.01 * unit)
    allowed = VOLTAGE_TOLERANCE if name == "v" else ADAPTATION_TOLERANCE * largest
    wanted = np.interp(t, expected.t, expected[name])
    plot = Comparison(t / ms, yours[name] / unit, wanted / unit, "Time (ms)", label)
    expect.that(error < allowed, f"wrong course of {name}", hint, plot)
