"""What an engine is asked to do: the clock, the recording, and each cell's input and start."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib.results import Key
from course_lib.stimuli import Stimulus
from course_lib.validation import CURRENT, Array, Quantity
from course_lib.workers import Workers

Current = ArrayLike | Stimulus
Currents = Current | Mapping[Any, Current]


@dataclass(frozen=True)
class Plan:
    """What all the runs of one call share."""

    dt: float
    steps: int
    record: tuple[Key, ...]
    every: int  # steps from one recorded sample to the next
    workers: Workers
    command: "Drive | None" = None  # the soma's voltage, if it is clamped

    @property
    def samples(self) -> int:
        return self.steps // self.every + 1 if self.record else 0

    def times(self) -> Array:
        return np.arange(0, self.samples * self.every, self.every) * self.dt

    def chunks(self, size: int = 1 << 15, cells: int = 1) -> Iterator[tuple[int, int]]:
        """(first, stop) step numbers. Working in chunks keeps memory flat and Ctrl-C alive."""
        for first in range(0, self.steps, size):
            stop = min(first + size, self.steps)
            yield first, stop
            self.workers.advance(cells * (stop - first))


class Drive:
    """One checked current, or clamp command, to be read a chunk at a time."""

    def __init__(
        self, current: Current, plan: Plan, name: str = "current", kind: Quantity = CURRENT
    ) -> None:
        self.dt, self.name, self.kind = plan.dt, name, kind
        self.source: Array | Stimulus
        if isinstance(current, Stimulus):
            self.source = current
            return
        self.source = kind.check_array(name, current)
        # One value for each time point is accepted too; the last then drives no step.
        if self.source.shape not in [(), (plan.steps,), (plan.steps + 1,)]:
            raise ValueError(
                f"{name} has shape {self.source.shape}, but the run has {plan.steps} steps "
                "(duration / dt). Give one value per step, or use sweep() for several currents."
            )

    @property
    def is_constant(self) -> bool:
        return not isinstance(self.source, Stimulus) and self.source.ndim == 0

    def values(self, first: int, stop: int) -> Array:
        """The current during each of these steps."""
        if isinstance(self.source, Stimulus):
            midpoints = (np.arange(first, stop) + 0.5) * self.dt
            return self.kind.check_array(self.name, self.source(midpoints))
        if self.source.ndim == 0:
            return np.full(stop - first, self.source)
        return self.source[first:stop].copy()

    def samples(self, plan: Plan) -> Array:
        """The current in the step that follows each recorded time, or else in the last step."""
        steps = np.minimum(np.arange(plan.samples) * plan.every, plan.steps - 1)
        if isinstance(self.source, Stimulus):
            return self.source((steps + 0.5) * self.dt)
        return np.full(len(steps), self.source) if self.is_constant else self.source[steps]


@dataclass(frozen=True)
class Run:
    """One cell's part in a call."""

    cell: Any
    drives: Mapping[Any, Drive]
    start: Mapping[Any, Any]
    seed: tuple[int, int]
    label: str = ""  # opens an error message, to say which run of a sweep is at fault

    def generator(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)
