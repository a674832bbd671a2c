"""Decide what the kernel must keep, and work out from that whatever was asked for."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from course_lib.engine.circuit import Circuit, Variable
from course_lib.protocol import Plan
from course_lib.results import Key
from course_lib.validation import Array


def needed(circuit: Circuit, plan: Plan) -> list[Variable]:
    """The state variables and inputs from which the recording can be made."""
    asked: dict[Variable, Array] = defaultdict(lambda: np.zeros(1))
    recording(circuit, plan, asked)  # a rehearsal, to see what it looks up
    return list(asked)


def recording(circuit: Circuit, plan: Plan, samples: Mapping[Variable, Array]) -> dict[Key, Array]:
    """Each array that the plan names, under every key that refers to it."""
    recorded: dict[Key, Any] = {}
    for key in plan.record:
        variables = circuit.find(key)
        arrays: Any = [_read(circuit, plan, variable, samples) for variable in variables]
        if isinstance(key, tuple) and key[1] == "all":
            arrays = recorded[key] = np.array(arrays)
        for (name, place), array in zip(variables, arrays, strict=True):
            recorded[name, place] = array
            if place == circuit.soma:
                recorded[name, "soma"] = array
            if place == circuit.home(name):
                recorded[name] = array
    return recorded


def _read(
    circuit: Circuit, plan: Plan, variable: Variable, samples: Mapping[Variable, Array]
) -> Array:
    if plan.command and variable == ("current", circuit.soma):
        return circuit.holding_current(samples)
    return circuit.read(*variable, samples)
