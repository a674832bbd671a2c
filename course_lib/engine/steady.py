"""Find the states in which nothing changes, for many cells or many clamp voltages at once."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from course_lib.channels import Value
from course_lib.compartments import Compartment
from course_lib.engine.circuit import Circuit, State, Variable
from course_lib.engine.tables import V_LIMIT, checked_curves
from course_lib.validation import Array

HAIR = 1e-12  # volts to one side, in case a student's rate is 0/0 exactly at a round voltage
_SPACING = 2.5e-4
_GRID = np.arange(-V_LIMIT + HAIR, V_LIMIT, _SPACING)


class Membrane:
    """One compartment of several like cells. The last axis of a voltage runs over the cells."""

    def __init__(self, parts: Sequence[Compartment], fixed_calcium: float | None) -> None:
        self.part, self.channels, self.fixed = parts[0], parts[0].ion_channels, fixed_calcium
        self.g = np.transpose([[channel.g for channel in part.ion_channels] for part in parts])
        self.e = np.transpose([[channel.e for channel in part.ion_channels] for part in parts])
        self.level_per_ampere = np.array([p.pool.gain * p.pool.tau for p in parts if p.pool])
        self.zero = np.zeros(len(parts))

    def current(self, v: Array) -> Array:
        """The steady outward current."""
        with np.errstate(all="ignore"):
            calcium = np.maximum(self.calcium(v), 0)
            total = self._through(range(len(self.channels)), v, calcium)
        if not np.isfinite(total).all():
            for gate in self.part.gates:
                checked_curves(gate, np.ravel(calcium if gate.calcium else v))
        return total

    def calcium(self, v: Array) -> Value:
        """The level at which the pool loses calcium as fast as it gains it."""
        if self.part.pool is None or self.fixed is not None:
            return self.fixed or 0.0
        carriers = [i for i, channel in enumerate(self.channels) if channel.carries_calcium]
        level: Value = 0.0
        if any(gate.calcium for i in carriers for gate in self.channels[i].gates):
            position = 0.5  # calcium controls its own entry: bisect on c / (c + typical)
            for halving in range(2, 50):
                level = self.part.pool.typical * position / (1 - position)
                is_rising = -self.level_per_ampere * self._through(carriers, v, level) > level
                position += (2 * is_rising - 1) * 0.5**halving
        return -self.level_per_ampere * self._through(carriers, v, level)

    def _through(self, channels: Sequence[int], v: Array, calcium: Value) -> Array:
        total = self.zero * v
        for i in channels:
            total += self.g[i] * self.channels[i].open_fraction(v, calcium) * (v - self.e[i])
        return total


def steady_states(
    circuits: Sequence[Circuit],
    injected: Value = 0.0,
    held: Value | None = None,
    calcium: float | None = None,
) -> list[State]:
    """The steady state of each of several circuits of one structure."""
    numbers = np.transpose(list(settle(circuits, injected, held, calcium).values()))
    return [State(circuit, row) for circuit, row in zip(circuits, numbers, strict=True)]


def settle(
    circuits: Sequence[Circuit], injected: Value, held: Value | None, calcium: float | None
) -> dict[Variable, Array]:
    """Every state variable, with a value for each circuit or for each `held` somatic voltage."""
    like_parts = zip(*(circuit.parts for circuit in circuits), strict=True)
    membranes = [Membrane(parts, calcium) for parts in like_parts]
    links = np.array([_link_matrix(circuit) for circuit in circuits])
    voltages = _lowest_balance(membranes, links, injected, held)
    state = dict.fromkeys(circuits[0].rows, np.zeros(len(voltages)))
    for membrane, v in zip(membranes, voltages.T, strict=True):
        part, level = membrane.part, membrane.calcium(v + HAIR) + 0 * v
        state["v", part.name] = v
        if part.pool:
            state["calcium", part.name] = level
        for gate in part.gates:
            source = np.maximum(level, 0) if gate.calcium else v + HAIR
            state[gate.name, part.name] = gate.steady(source)
    return state


def _link_matrix(circuit: Circuit) -> Array:
    """Times the voltages, this gives the current that leaves each compartment by its links."""
    links = np.zeros((len(circuit.parts), len(circuit.parts)))
    for i in range(1, len(links)):
        pair = [i, circuit.parents[i]]
        links[np.ix_(pair, pair)] += circuit.parts[i].g_link * np.array([[1, -1], [-1, 1]])
    return links


def _lowest_balance(
    membranes: Sequence[Membrane], links: Array, injected: Value, held: Value | None
) -> Array:
    """The lowest voltages at which all currents balance, with a column for each compartment.

    They creep up from below along coarse I-V curves, so as not to pass the resting state on the
    way to some higher balance. Newton's method on the true curves then finishes the job.
    """
    curves = np.stack([each.current(_GRID[:, None]) for each in membranes], axis=-1) - injected
    cells, parts = np.indices(curves.shape[1:])

    def coarse(v: Array) -> tuple[Array, Array]:
        i = np.minimum(np.maximum(v - _GRID[0], 0) // _SPACING, len(_GRID) - 2).astype(int)
        slope = (curves[i + 1, cells, parts] - curves[i, cells, parts]) / _SPACING
        return curves[i, cells, parts] + slope * (v - _GRID[i]), np.abs(slope)

    def exact(v: Array) -> tuple[Array, Array]:
        pair = np.array([v - 1e-8, v + 1e-8])
        below, above = np.stack([m.current(pair[..., i]) for i, m in enumerate(membranes)], -1)
        return (above + below) / 2 - injected, (above - below) / 2e-8

    first_outward = (curves > 0).any(axis=-1).argmax(axis=0)
    v = _GRID[np.maximum(first_outward - 1, 0), None] + np.zeros(len(membranes))
    if held is not None:
        v = np.minimum(v, np.reshape(held, (-1, 1)))
        v[:, 0] = held
    free = slice(0 if held is None else 1, None)
    longest = 1e-3 if any(each.part.gates for each in membranes) else 2 * V_LIMIT
    _newton(coarse, links, v, free, longest, tolerance=1e-6, attempts=2000)
    if not _newton(exact, links, v, free, longest, tolerance=1e-8, attempts=50):
        raise ValueError(
            f"The cell has no steady state within ±{V_LIMIT * 1e3:.0f} mV. "
            "Is the current too large, or the leak missing?"
        )
    return v


def _newton(
    membrane: Callable[[Array], Any],
    links: Array,
    v: Array,
    free: slice,
    longest: float,
    tolerance: float,
    attempts: int,
) -> bool:
    """Move the `free` columns of `v` towards balance, and say whether they got there."""
    for _ in range(attempts):
        current, slope = membrane(v)
        imbalance = current[..., None] + links @ v[..., None]
        jacobian = links + (slope[..., None] + 1e-20) * np.eye(v.shape[1])
        step = np.linalg.solve(jacobian[:, free, free], imbalance[:, free])[..., 0]
        v[:, free] = (v[:, free] - step.clip(-longest, longest)).clip(-V_LIMIT, V_LIMIT)
        if np.abs(step).max(initial=0) < tolerance:
            return True
    return False
