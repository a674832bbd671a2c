"""States in which nothing changes, and the states from which runs begin."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from course_lib.channels import Value
from course_lib.compartments import Compartment
from course_lib.engine.circuit import Circuit, State
from course_lib.engine.tables import V_LIMIT, checked_curves
from course_lib.validation import CONDUCTANCE, NUMBER, VOLTAGE, Array, Quantity

CALCIUM = Quantity("mol/l")

_SPACING = 2.5e-4
_GRID = np.arange(-V_LIMIT + _SPACING / np.pi, V_LIMIT, _SPACING)  # misses every round voltage
_NO_STEADY_STATE = (
    f"The cell has no steady state within ±{V_LIMIT * 1e3:.0f} mV. "
    "Is the current too large, or the leak missing?"
)


def require_in_range(name: str, voltages: Any) -> Array:
    """Check voltages that a user has chosen for a cell."""
    array = VOLTAGE.check_array(name, voltages)
    if (np.abs(array) >= V_LIMIT).any():
        raise ValueError(f"{name} must lie within ±{V_LIMIT:g} V, where the gates are tabulated.")
    return array


def steady_calcium(part: Compartment, v: Array, fixed: float | None) -> Value:
    """The level at which a compartment's pool loses calcium as fast as it gains it."""
    if part.pool is None or fixed is not None:
        return np.full_like(v, fixed or 0.0)
    pool, carriers = part.pool, [c for c in part.ion_channels if c.carries_calcium]

    def sustained(level: Value) -> Value:
        inward = sum((c.steady_conductance(v, level) * (c.e - v) for c in carriers), 0 * v)
        return pool.gain * pool.tau * inward

    if not any(gate.calcium for channel in carriers for gate in channel.gates):
        return sustained(0.0)
    position = np.full_like(v, 0.5)  # calcium controls its own entry: bisect on c / (c + typical)
    for halving in range(2, 50):
        level = pool.typical * position / (1 - position)
        position += np.where(sustained(level) > level, 1, -1) * 0.5**halving
    return sustained(level)


def _membrane_current(part: Compartment, v: Array, calcium: float | None) -> Array:
    level = np.maximum(steady_calcium(part, v, calcium), 0)
    with np.errstate(all="ignore"):
        currents = [c.steady_conductance(v, level) * (v - c.e) for c in part.ion_channels]
    total = sum(currents, 0 * v)
    if not np.isfinite(total).all():
        for gate in part.gates:
            checked_curves(gate, np.ravel(level if gate.calcium else v))
    return total


def steady_voltages(
    circuit: Circuit, injected: Array, held: Array | None = None, calcium: float | None = None
) -> Array:
    """The lowest voltages at which all currents balance: a row for each voltage in `held`.

    They creep up from below along coarse I-V curves, so as not to pass the resting state on the
    way to some higher balance. Newton's method on the true curves then finishes the job.
    """
    curves = np.array([_membrane_current(part, _GRID, calcium) for part in circuit.parts])
    columns = np.arange(len(curves))

    def coarse(v: Array) -> tuple[Array, Array]:
        i = np.clip((v - _GRID[0]) // _SPACING, 0, len(_GRID) - 2).astype(int)
        slope = (curves[columns, i + 1] - curves[columns, i]) / _SPACING
        return curves[columns, i] + slope * (v - _GRID[i]) - injected, np.abs(slope)

    def exact(v: Array) -> tuple[Array, Array]:
        pairs = v + np.array([-1e-8, 1e-8])[:, None, None]
        currents = [
            _membrane_current(p, pairs[..., i], calcium) for i, p in enumerate(circuit.parts)
        ]
        below, above = np.stack(currents, axis=-1)
        return (above + below) / 2 - injected, (above - below) / 2e-8

    lowest = _GRID[max(np.argmax((curves > injected[:, None]).any(axis=0)) - 1, 0)]
    v = np.full((1 if held is None else len(held), len(curves)), lowest)
    if held is not None:
        v = np.minimum(v, held[:, None])
        v[:, 0] = held
    _settle(circuit, coarse, v, held is not None, tolerance=1e-6, attempts=2000)
    if not _settle(circuit, exact, v, held is not None, tolerance=1e-9, attempts=50):
        raise ValueError(_NO_STEADY_STATE)
    return v


def _settle(
    circuit: Circuit,
    membrane: Callable[[Array], tuple[Array, Array]],
    v: Array,
    is_clamped: bool,
    tolerance: float,
    attempts: int,
) -> bool:
    """Move `v` by Newton steps, and say whether it came to rest."""
    links = np.zeros((v.shape[1], v.shape[1]))
    for i, (part, parent) in enumerate(zip(circuit.parts, circuit.parents, strict=True)):
        if i:
            links[[i, parent, i, parent], [i, parent, parent, i]] += (
                np.repeat([1, -1], 2) * part.g_link
            )
    free = slice(int(is_clamped), None)
    longest = 1e-3 if circuit.gates else 2 * V_LIMIT
    for _ in range(attempts):
        current, slope = membrane(v)
        jacobian = links + (slope[:, :, None] + 1e-20) * np.eye(len(links))
        step = np.linalg.solve(jacobian[:, free, free], (current + v @ links)[:, free, None])[
            ..., 0
        ]
        v[:, free] = np.clip(v[:, free] - np.clip(step, -longest, longest), -V_LIMIT, V_LIMIT)
        if np.abs(step).max(initial=0) < tolerance:
            return True
    return False


def settled(circuit: Circuit, voltages: Array, calcium: float | None = None) -> dict[Any, Any]:
    """Every state variable, once it has settled at these voltages (a column a compartment)."""
    state = dict.fromkeys(circuit.rows, 0 * voltages[..., 0])
    for part, v in zip(circuit.parts, np.moveaxis(voltages, -1, 0), strict=True):
        state["v", part.name], level = v, steady_calcium(part, v, calcium)
        if part.pool:
            state["calcium", part.name] = level
        for gate in part.gates:
            # A hair to one side, in case a student's rate is 0/0 exactly here.
            state[gate.name, part.name] = gate.steady(
                np.fmax(level, 0) if gate.calcium else v + 1e-12
            )
    return state


def steady_state(
    circuit: Circuit, injected: Array, held: float | None = None, calcium: float | None = None
) -> State:
    """The state in which nothing changes, with these currents into the compartments."""
    voltages = steady_voltages(
        circuit, injected, None if held is None else np.array([held]), calcium
    )
    return State(circuit, np.array(list(settled(circuit, voltages[0], calcium).values())))


def initial_state(circuit: Circuit, start: Mapping[Any, Any]) -> State:
    """Fill in what `start` leaves out: no calcium, and gates steady unless "gates" sets them."""
    if isinstance(start, State):
        if list(start.circuit.rows) == list(circuit.rows):
            return State(circuit, start.numbers, start.dt, start.last_changes, start.in_spike)
        start = {key: value for key, value in start.items() if _has(circuit, key)}
    given = {}
    for key in sorted((key for key in start if key != "gates"), key=is_for_one_compartment):
        variables = circuit.find((key, "all") if isinstance(key, str) else key)
        if variables[0] not in circuit.rows:
            raise ValueError(f"Cannot start from {key!r}: give voltages, gates or calcium.")
        given.update(dict.fromkeys(variables, _checked(circuit, variables[0], start[key])))
    for part, gate in circuit.gates:
        level = given.get(("calcium" if gate.calcium else "v", part.name), 0.0)
        value = start.get("gates")
        value = (
            gate.steady(level + 1e-12 * (not gate.calcium))
            if value is None
            else _fraction("gates", value)
        )
        given.setdefault((gate.name, part.name), value)
    return State(circuit, np.array([given.get(variable, 0.0) for variable in circuit.rows]))


def is_for_one_compartment(key: Any) -> bool:
    """Such a value in a start overrides a value for them all."""
    return isinstance(key, tuple) and key[-1] != "all"


def _has(circuit: Circuit, key: Any) -> bool:
    return key in circuit.rows if isinstance(key, tuple) else key in circuit.places


def _checked(circuit: Circuit, variable: tuple[str, Any], value: Any) -> float:
    name, part = variable[0], circuit.by_name[variable[1]]
    if name == "v":
        return float(require_in_range("the starting v", VOLTAGE.check("the starting v", value)))
    if name == "calcium":
        return CALCIUM.check(name, value)
    gate = next((gate for gate in part.gates if gate.name == name), None)
    if gate is None:
        return CONDUCTANCE.check(name, value)
    return NUMBER.check(name, value) if gate.is_instant else _fraction(name, value)


def _fraction(name: str, value: Any) -> float:
    number = NUMBER.check(name, value)
    if not -1e-3 <= number <= 1.05:  # some published fits stray a little
        raise ValueError(f"{name}={number:g} is a gate's value, and must lie between 0 and 1.")
    return number
