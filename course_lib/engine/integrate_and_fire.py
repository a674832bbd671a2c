"""The kernel of the integrate-and-fire family.

Each step is cut into Runge-Kutta substeps that end exactly on spikes and on the end of a clamp,
so spike times do not snap to the grid and the exponential upswing cannot overshoot.
"""

import math
from collections import namedtuple

import numpy as np

from course_lib.engine.jit import kernel
from course_lib.protocol import Plan, Run
from course_lib.results import Trace
from course_lib.validation import CONDUCTANCE, CURRENT, TIME, VOLTAGE, Array

Cell = namedtuple(
    "Cell", "c g_l e_l v_th v_reset t_ref th_max tau_th dg tau_g e_k delta v_max a b tau_sra sigma"
)
State = tuple[float, float, float, float]  # v, threshold, g, i_sra

STATE = {"v": VOLTAGE, "threshold": VOLTAGE, "g": CONDUCTANCE, "i_sra": CURRENT, "held": TIME}
RECORDABLE = ("v", "threshold", "g", "i_sra", "current")
MOST_SUBSTEPS = 20_000
RUNAWAY = 18.0  # this many Δ above threshold, V diverges within 2e-8 membrane time constants


def integrate(run: Run, plan: Plan) -> Trace:
    """Simulate one cell."""
    _require_known("record", plan.record, RECORDABLE)
    _require_known("inject into", tuple(run.drives), ("soma",))
    _require_known("start from", tuple(run.start), tuple(STATE))
    values = (getattr(run.cell, name) for name in Cell._fields)
    cell = Cell(*(math.nan if value is None else value for value in values))
    start = {"v": cell.e_l, "threshold": cell.v_th, **run.start}
    state = np.array([kind.check(name, start.get(name, 0.0)) for name, kind in STATE.items()])
    t = plan.times()
    recorded = {name: np.empty_like(t) for name in plan.record}
    generator = run.generator() if cell.sigma else None
    spikes = []
    for first, stop in plan.chunks():
        steps = stop - first
        current = run.drives["soma"].values(first, stop) if run.drives else np.zeros(steps)
        normal = generator.standard_normal(steps) if generator else current[:0]
        uniform = generator.random(steps) if generator else current[:0]
        history = np.empty((len(RECORDABLE), steps + 1))
        history[-1] = np.append(current, current[-1])
        times, done = _run_steps(cell, state, current, normal, uniform, plan.dt, history)
        if done < steps:
            raise ValueError(
                f"{run.label}At t = {(first + done) * plan.dt:g} s the cell runs away, or fires "
                "too fast to follow. Check the size of the current and the units of the parameters."
            )
        spikes.append(first * plan.dt + times)
        for name, array in recorded.items():
            kept = history[RECORDABLE.index(name), -first % plan.every :: plan.every]
            array[math.ceil(first / plan.every) :][: len(kept)] = kept
    return Trace(t, np.concatenate(spikes), recorded, dict(zip(STATE, state.tolist(), strict=True)))


def _require_known(verb: str, names: tuple[object, ...], known: tuple[str, ...]) -> None:
    for name in names:
        if name not in known:
            raise ValueError(f"Cannot {verb} {name!r}. This cell has: {', '.join(known)}.")


@kernel()
def _slopes(cell: Cell, state: State, current: float) -> tuple[float, float]:
    v, threshold, g, i_sra = state
    total = cell.g_l * (cell.e_l - v) + g * (cell.e_k - v) - i_sra + current
    if cell.delta > 0:
        v = min(v, cell.v_max)
        total += cell.g_l * cell.delta * math.exp(min((v - threshold) / cell.delta, RUNAWAY + 2))
    return total / cell.c, (cell.a * (v - cell.e_l) - i_sra) / cell.tau_sra


@kernel()
def _advance(cell: Cell, state: State, current: float, h: float, is_held: bool) -> State:
    """One fourth-order step. The threshold and the conductance decay exactly."""
    v, threshold, g, w = state
    raised = threshold - cell.v_th
    th_decay = math.exp(-h / (2 * cell.tau_th)) if abs(raised) > 1e-15 else 0.0
    g_decay = math.exp(-h / (2 * cell.tau_g)) if g > 1e-24 else 0.0
    th_mid, th_end = cell.v_th + raised * th_decay, cell.v_th + raised * th_decay**2
    g_mid, g_end = g * g_decay, g * g_decay**2
    h_v = 0.0 if is_held else h
    v1, w1 = _slopes(cell, state, current)
    v2, w2 = _slopes(cell, (v + h_v / 2 * v1, th_mid, g_mid, w + h / 2 * w1), current)
    v3, w3 = _slopes(cell, (v + h_v / 2 * v2, th_mid, g_mid, w + h / 2 * w2), current)
    v4, w4 = _slopes(cell, (v + h_v * v3, th_end, g_end, w + h * w3), current)
    v += h_v / 6 * (v1 + 2 * v2 + 2 * v3 + v4)
    return v, th_end, g_end, w + h / 6 * (w1 + 2 * w2 + 2 * w3 + w4)


@kernel()
def _longest_substep(cell: Cell, state: State, slope: float) -> float:
    v, threshold, g, _ = state
    h = 0.25 * min(cell.c / (cell.g_l + g), cell.tau_sra)
    if g > 0.01 * cell.g_l:
        h = min(h, 0.25 * cell.tau_g)
    if cell.delta > 0 and slope > 0 and v < cell.v_max:
        # Far below threshold the exponential is negligible and V may stride towards it.
        stride = max(0.25 * cell.delta, threshold - 8 * cell.delta - v)
        h = min(h, stride / slope)
    return h


@kernel()
def _margin(cell: Cell, state: State) -> float:
    """How far the cell is past its condition for a spike, in volts."""
    v, threshold, _, _ = state
    if cell.delta == 0:
        return v - threshold - 1e-15  # a current exactly at threshold must not fire by rounding
    if not math.isnan(cell.v_reset):
        return v - min(cell.v_max, threshold + RUNAWAY * cell.delta)
    if v >= min(cell.v_max, threshold + RUNAWAY * cell.delta):
        return cell.v_max - threshold
    return v - cell.v_max


@kernel()
def _substep(cell: Cell, state: State, current: float, longest: float) -> tuple[State, float]:
    """Advance as far as is safe, but no further than the next spike."""
    slope = _slopes(cell, state, current)[0]
    is_capped = cell.delta > 0 and state[0] >= cell.v_max and slope > 0
    h = min(longest, _longest_substep(cell, state, slope))
    after = _advance(cell, state, current, h, is_capped)
    if _margin(cell, after) > 0:
        early = 0.0
        for _ in range(24):
            middle = (early + h) / 2
            trial = _advance(cell, state, current, middle, is_capped)
            if _margin(cell, trial) > 0:
                h, after = middle, trial
            else:
                early = middle
    if cell.delta > 0 and after[0] > cell.v_max + 1e-12:
        after = (cell.v_max + 1e-12, after[1], after[2], after[3])
    return after, h


@kernel()
def _after_spike(cell: Cell, state: State) -> State:
    v, threshold, g, i_sra = state
    if not math.isnan(cell.v_reset):
        v = cell.v_reset
    elif cell.delta > 0:
        v = cell.v_max
    return v, threshold if math.isnan(cell.th_max) else cell.th_max, g + cell.dg, i_sra + cell.b


@kernel()
def _run_steps(
    cell: Cell, saved: Array, currents: Array, normal: Array, uniform: Array, dt: float, out: Array
) -> tuple[Array, int]:
    """Advance `saved`, filling `out`. Returns spike times and the number of steps completed."""
    state, held = (saved[0], saved[1], saved[2], saved[3]), saved[4]
    spikes = [0.0 for _ in range(0)]
    out[0, 0], out[1, 0], out[2, 0], out[3, 0] = state
    for step in range(len(currents)):
        current = currents[step]
        if cell.sigma > 0:
            current += cell.c * cell.sigma * normal[step] / math.sqrt(dt)
        left, substeps, margin_before = dt, 0, _margin(cell, state)
        while left > 0:
            if held > 0:
                h = min(held, left)
                state = _advance(cell, state, current, h, True)
                held -= h
            elif _margin(cell, state) > 0:
                h = 0.0
                spikes.append(step * dt + (dt - left))
                state, held = _after_spike(cell, state), cell.t_ref
            else:
                state, h = _substep(cell, state, current, left)
            left -= h
            substeps += 1
            if substeps > MOST_SUBSTEPS or not abs(state[0]) < 100:
                return np.array(spikes), step
        if cell.sigma > 0 and cell.delta == 0 and substeps == 1 and held == 0:
            # Noise can cross and come back within a step; a Brownian bridge gives the chance.
            exponent = -2 * margin_before * _margin(cell, state) / (cell.sigma**2 * dt)
            if uniform[step] < math.exp(min(exponent, 0.0)):
                spikes.append((step + 0.999) * dt)
                state, held = _after_spike(cell, state), cell.t_ref
        out[0, step + 1], out[1, step + 1], out[2, step + 1], out[3, step + 1] = state
    saved[0], saved[1], saved[2], saved[3] = state
    saved[4] = held
    return np.array(spikes), len(currents)
