"""The states in which a conductance-based cell would stay for ever."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib.engine import steady as engine
from course_lib.engine.circuit import State
from course_lib.engine.tables import require_in_range
from course_lib.models.conductance import ConductanceModel, require_conductances
from course_lib.validation import CALCIUM, CURRENT, VOLTAGE, Array


def steady_state(
    cell: ConductanceModel,
    current: float | Mapping[Any, float] = 0.0,
    *,
    v: float | None = None,
    calcium: float | None = None,
) -> State:
    """The resting state; or the state under a holding `current`, or with the soma held at `v`.

    Where several states balance, this is the one with the lowest voltage. It need not be stable:
    a cell that fires by itself has one too. `calcium` pins every pool at that level.
    """
    circuit = require_conductances(cell, "steady_state").circuit
    injected = np.zeros(len(circuit.parts))
    for where, each in (current if isinstance(current, Mapping) else {"soma": current}).items():
        injected[circuit.rows["v", circuit.place(where)]] += CURRENT.check("current", each)
    held = None if v is None else float(require_in_range("v", VOLTAGE.check("v", v)))
    return engine.steady_states([circuit], injected, held, _level(calcium))[0]


def steady_current(cell: ConductanceModel, v: ArrayLike, *, calcium: float | None = None) -> Array:
    """The steady I-V curve: the current that holds the soma at each voltage in `v`.

    `calcium` pins every pool at that level, to show the curve as the faster currents see it.
    """
    circuit = require_conductances(cell, "steady_current").circuit
    held = require_in_range("v", v)
    state = engine.settle([circuit], 0.0, held.ravel(), _level(calcium))
    return circuit.holding_current(state).reshape(held.shape)[()]


def _level(calcium: float | None) -> float | None:
    return None if calcium is None else CALCIUM.check("calcium", calcium)
