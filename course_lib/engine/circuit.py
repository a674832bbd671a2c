"""A tree of compartments, flattened into numbered rows, and the names by which users reach them.

A variable's key is its name, such as "m", or its name and compartment, such as ("v", 14). A bare
name means the soma's, or the first there is if the soma has none.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from course_lib.channels import Channel, Synapse, Value
from course_lib.compartments import Compartment, Place, soma_first
from course_lib.results import Key
from course_lib.validation import Array, listing

Variable = tuple[str, Place]


class Circuit:
    """`rows` numbers the state: voltages, then calcium levels, gates and synaptic conductances."""

    def __init__(self, compartments: Sequence[Compartment]) -> None:
        self.parts = soma_first(compartments)
        self.by_name = {part.name: part for part in compartments}
        self.soma = self.parts[0].name
        self.pooled = [part for part in self.parts if part.pool]
        self.channels = [(part, channel) for part in self.parts for channel in part.ion_channels]
        self.gates = [(part, gate) for part, channel in self.channels for gate in channel.gates]
        self.synapses = [(part, synapse) for part in self.parts for synapse in part.synapses]
        variables = [("v", part.name) for part in self.parts]
        variables += [("calcium", part.name) for part in self.pooled]
        variables += [(gate.name, part.name) for part, gate in self.gates]
        variables += [(f"G_{synapse.name}", part.name) for part, synapse in self.synapses]
        self.rows = {variable: row for row, variable in enumerate(variables)}
        self.parents = [0] + [self.rows["v", self.place(part.parent)] for part in self.parts[1:]]

    @cached_property
    def structure(self) -> tuple[Any, ...]:
        """Cells with equal structures differ only in numbers, and can run side by side."""
        channels = [(part.name, c.name, c.gates, c.carries_calcium) for part, c in self.channels]
        pools = [part.pool.typical for part in self.parts if part.pool]
        return tuple(self.rows), tuple(self.parents), tuple(channels), tuple(pools)

    @cached_property
    def places(self) -> dict[str, list[Place]]:
        """Every variable's name, with the compartments that have it, in the model's order."""
        places: dict[str, list[Place]] = {}
        for part in self.by_name.values():
            names = ["v", "current", *(gate.name for gate in part.gates)]
            names += [f"{kind}_{channel.name}" for kind in "IG" for channel in part.channels]
            names += ["calcium"] * bool(part.pool) + ["I_link"] * (part.parent is not None)
            for name in names:
                places.setdefault(name, []).append(part.name)
        return places

    def place(self, where: Any) -> Place:
        """The compartment that `where` refers to."""
        if where == "soma":
            return self.soma
        if where not in self.by_name:
            raise ValueError(f"There is no compartment {where!r}. It has: {listing(self.by_name)}.")
        return where

    def home(self, name: str) -> Place:
        """The compartment that a bare name refers to."""
        return self.soma if self.soma in self.places[name] else self.places[name][0]

    def find(self, key: Key) -> list[Variable]:
        """The variables that a key refers to: one, unless its compartment is "all"."""
        name, where = key if isinstance(key, tuple) and len(key) == 2 else (key, None)
        if name not in self.places:
            raise ValueError(f"This cell has no {name!r}. It has: {listing(self.places, 50)}.")
        if where == "all":
            return [(name, place) for place in self.places[name]]
        place = self.home(name) if where is None else self.place(where)
        if place not in self.places[name]:
            raise ValueError(
                f"Compartment {where!r} has no {name!r}. It is in: {listing(self.places[name])}."
            )
        return [(name, place)]

    def read(self, name: str, place: Place, state: Mapping[Variable, Value]) -> Value:
        """Work out any variable but the injected current from the state, at one time or many."""
        part = self.by_name[place]
        if name == "I_link":
            return part.g_link * (state["v", place] - state["v", self.place(part.parent)])
        for channel in part.channels:
            if name == f"I_{channel.name}":
                return self._conductance(channel, place, state) * (state["v", place] - channel.e)
            if name == f"G_{channel.name}":
                return self._conductance(channel, place, state)
        for gate in part.gates:
            if name == gate.name and gate.is_instant:
                level = np.maximum(state["calcium", place], 0) if gate.calcium else None
                return gate.steady(state["v", place] if level is None else level)
        return state[name, place]

    def holding_current(self, state: Mapping[Variable, Value]) -> Value:
        """What must be injected into the soma to keep its voltage still."""
        leaving = [self.read(f"I_{c.name}", self.soma, state) for c in self.parts[0].channels]
        children = [part for i, part in enumerate(self.parts) if i and self.parents[i] == 0]
        entering = [self.read("I_link", part.name, state) for part in children]
        return sum(leaving, 0 * state["v", self.soma]) - sum(entering)

    def _conductance(
        self, channel: Channel | Synapse, place: Place, state: Mapping[Variable, Value]
    ) -> Value:
        if isinstance(channel, Synapse):
            return state[f"G_{channel.name}", place]
        conductance = np.full(np.shape(state["v", place]), float(channel.g))
        for gate in channel.gates:
            conductance = conductance * self.read(gate.name, place, state) ** gate.power
        return conductance


@dataclass(frozen=True, eq=False, repr=False)
class State(Mapping[Key, Any]):
    """A cell at one moment. Pass it as `start`, or look up `state["v"]` or `state["I_Na"]`."""

    circuit: Circuit
    numbers: Array
    # What the kernel needs besides, to carry on as if it had never stopped.
    dt: float = 1.0
    last_changes: Array = field(default_factory=lambda: np.zeros(0))
    in_spike: bool = False

    def __getitem__(self, key: Key) -> Any:
        try:
            variables = self.circuit.find(key)
        except ValueError as error:
            raise KeyError(str(error)) from None
        if variables[0][0] == "current":
            raise KeyError("A state has no 'current'. Record it, or use steady_current().")
        values = [float(self.circuit.read(*variable, self._by_variable)) for variable in variables]
        return np.array(values) if isinstance(key, tuple) and key[1] == "all" else values[0]

    def __iter__(self) -> Iterator[Key]:
        for name, place in self.circuit.rows:
            yield name if place == self.circuit.home(name) else (name, place)

    def __len__(self) -> int:
        return len(self.numbers)

    def __repr__(self) -> str:
        return f"State({', '.join(f'{key!r}: {value:.4g}' for key, value in self.items())})"

    @cached_property
    def _by_variable(self) -> dict[Variable, float]:
        return dict(zip(self.circuit.rows, self.numbers.tolist(), strict=True))
