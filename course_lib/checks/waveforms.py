"""Judge a simulated trace by its shape, and recognise slips in the equations of its gates."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from course_lib import models
from course_lib.channels import Channel, Gate, Synapse
from course_lib.checks import expect
from course_lib.checks.failure import CheckFailed, Comparison
from course_lib.models.conductance import ConductanceModel
from course_lib.results import Key, Trace
from course_lib.units import ms, mV
from course_lib.validation import Array


class Slack(NamedTuple):
    """How far a right trace may stray: in time, in value, and as a share of its own excursion."""

    lag: float
    atol: float
    rtol: float = 0.0


class Slip(NamedTuple):
    """The cell that a likely mistake would simulate, what to say, and its run if that differs."""

    cell: ConductanceModel
    kind: str
    hint: str
    run: Callable[[ConductanceModel], Trace] | None = None


def follows(t: Array, values: Array, wanted: Array, slack: Slack) -> bool:
    """Whether each value is near one that `wanted` takes at about that time.

    Comparing sample by sample would fail a right spike that comes a few steps early.
    """
    reach = max(round(slack.lag / (t[1] - t[0])), 1)
    nearby = sliding_window_view(np.pad(wanted, reach, mode="edge"), 2 * reach + 1)
    margin = slack.atol + slack.rtol * np.abs(wanted - wanted[0])
    is_near = (values >= nearby.min(1) - margin) & (values <= nearby.max(1) + margin)
    return bool(is_near[:-reach].all())  # the last few may be ahead of anything in `wanted`


def _ends_smoothly(values: Array, wanted: Array, slack: Slack) -> bool:
    """Whether the last samples, which `follows` cannot judge, carry on from those before them.

    One left at 0 by a short loop would later be counted as a spike, or printed as the final value.
    """
    steps = np.abs(np.diff(values))
    steepest = max(np.abs(np.diff(wanted)).max(), steps[:-2].max(initial=0.0))
    return bool(steps[-2:].max() <= slack.atol + 3 * steepest)


def same_course(
    t: Array,
    values: Array,
    cell: ConductanceModel,
    run: Callable[[ConductanceModel], Trace],
    slack: Slack,
    *,
    advice: str,
    key: Key = "v",
    shown_as: tuple[str, float] = ("V (mV)", mV),
    slips: Iterable[Slip] = (),
) -> None:
    """Require `values` to follow what `run(cell)` records under `key`, or name the likely slip."""

    def course(trace: Trace) -> Array:
        return np.interp(t, trace.t, trace[key])

    wanted = course(run(cell))
    label, unit = shown_as
    name = label.partition(" (")[0]
    plot = Comparison(t / ms, values / unit, wanted / unit, "Time (ms)", label)
    if follows(t, values, wanted, slack):
        unfilled = f"The last value of {name} is not filled in. Does the loop stop a step early?"
        expect.that(_ends_smoothly(values, wanted, slack), "loop too short", unfilled, plot)
        return
    is_start_right = abs(values[0] - wanted[0]) <= slack.atol + 2 * abs(wanted[1] - wanted[0])
    expect.that(is_start_right, "wrong start", f"{name} starts at the wrong value.", plot)
    # A wrong cell may be harder to integrate, so a gross miss need not match its slip as closely.
    loose = Slack(*(3 * each for each in slack))
    near = slack if follows(t, values, wanted, loose) else loose
    for slip in slips:
        try:
            produced = course((slip.run or run)(slip.cell))
        except ValueError:  # that mistake would have blown up, and this answer did not
            continue
        expect.that(not follows(t, values, produced, near), slip.kind, slip.hint, plot)
    raise CheckFailed(f"{name} takes the wrong course. {advice}", "wrong update", plot)


def gate_slips(cell: ConductanceModel) -> Iterator[Slip]:
    """The cell with one exponent wrong, or with one gate's α and β exchanged."""
    for name, gate in cell.gates.items():
        if gate.power > 1:
            for power in {1, 2, 3, 4} - {gate.power}:
                hint = f"Check the exponent of {name} in its current."
                yield Slip(_with_gate(cell, _raised(gate, power)), "wrong exponent", hint)
        if not gate.is_instant and not gate.calcium:
            swapped = Gate(name, alpha=gate.beta, beta=gate.alpha, power=gate.power)
            hint = f"The gate {name} moves the wrong way. Are its α and β swapped?"
            yield Slip(_with_gate(cell, swapped), "α and β swapped", hint)


def _raised(gate: Gate, power: int) -> Gate:
    tau = None if gate.is_instant else gate.tau
    return Gate(gate.name, steady=gate.steady, tau=tau, power=power)


def _with_gate(cell: ConductanceModel, new: Gate) -> ConductanceModel:
    def swap(channel: Channel | Synapse) -> Channel | Synapse:
        if isinstance(channel, Synapse):
            return channel
        gates = [new if gate.name == new.name else gate for gate in channel.gates]
        return replace(channel, gates=gates)

    parts = cell.build()
    return models.Cell([replace(part, channels=list(map(swap, part.channels))) for part in parts])
