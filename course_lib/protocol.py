"""What an engine is asked to do: the clock, the recording, and each cell's input and start."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib.stimuli import Stimulus
from course_lib.validation import CURRENT, Array

Current = ArrayLike | Stimulus
Currents = Current | Mapping[Any, Current]


@dataclass(frozen=True)
class Plan:
    """What all the runs of one call share."""

    dt: float
    steps: int
    record: tuple[str, ...]

    def times(self) -> Array:
        return np.arange(self.steps + 1 if self.record else 0) * self.dt

    def chunks(self, size: int = 1 << 15) -> Iterator[tuple[int, int]]:
        """(first, stop) step numbers. Working in chunks keeps memory flat and Ctrl-C alive."""
        for first in range(0, self.steps, size):
            yield first, min(first + size, self.steps)


class Drive:
    """One checked current, to be read a chunk at a time."""

    def __init__(self, current: Current, plan: Plan) -> None:
        self.dt = plan.dt
        self.source: Array | Stimulus
        if isinstance(current, Stimulus):
            self.source = current
            return
        self.source = CURRENT.check_array("current", current)
        # One value for each time point is accepted too; the last then drives no step.
        if self.source.shape not in [(), (plan.steps,), (plan.steps + 1,)]:
            raise ValueError(
                f"current has shape {self.source.shape}, but the run has {plan.steps} steps "
                "(duration / dt). Give one value per step, or use sweep() for several currents."
            )

    def values(self, first: int, stop: int) -> Array:
        """The current during each of these steps."""
        if isinstance(self.source, Stimulus):
            midpoints = (np.arange(first, stop) + 0.5) * self.dt
            return CURRENT.check_array("current", self.source(midpoints))
        if self.source.ndim == 0:
            return np.full(stop - first, self.source)
        return self.source[first:stop].copy()


@dataclass(frozen=True)
class Run:
    """One cell's part in a call."""

    cell: Any
    drives: Mapping[Any, Drive]
    start: Mapping[str, Any]
    seed: tuple[int, int]

    def generator(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)
