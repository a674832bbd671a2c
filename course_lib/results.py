"""What `simulate` and `sweep` return."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from course_lib.validation import Array

Key = str | tuple[str, str | int]  # a name, or a name and a compartment


@dataclass(frozen=True, repr=False, eq=False)
class Trace:
    """One run. `trace["m"]` or `trace["v", "dendrite"]` is anything named in `record`."""

    t: Array
    spike_times: Array
    recorded: Mapping[Any, Array]
    final_state: Mapping[Any, Any]

    @property
    def v(self) -> Array:
        """The voltage of the soma at each time in `t`."""
        return self["v"]

    def __getitem__(self, name: Key) -> Array:
        if isinstance(name, int):  # also reached by `t, v = simulate(...)`
            raise TypeError("A trace is not a tuple. Use trace.t, trace.v and trace.spike_times.")
        if name not in self.recorded:
            raise KeyError(f"{name!r} was not recorded: run again with record=[{name!r}].")
        return self.recorded[name]

    def __repr__(self) -> str:
        names = dict.fromkeys(key[0] if isinstance(key, tuple) else key for key in self.recorded)
        return f"Trace({len(self.spike_times)} spikes, recorded: {', '.join(names)})"


@dataclass(frozen=True, repr=False, eq=False)
class SweepResult:
    """Many runs. `traces` has the shape of the sweep, and holds arrays only if they were named."""

    traces: NDArray[Any]

    @property
    def spike_times(self) -> NDArray[Any]:
        """An array of spike times for each run: `spike_times[i]`, or `[i, j]` in two dimensions."""
        return np.frompyfunc(lambda trace: trace.spike_times, 1, 1)(self.traces)

    @property
    def spike_counts(self) -> NDArray[np.int64]:
        """The number of spikes in each run."""
        return self.measure(len).astype(np.int64)

    def measure(self, function: Callable[[Array], float]) -> Array:
        """Apply a function of spike times, such as `analysis.steady_rate`, to every run."""
        values = [function(trace.spike_times) for trace in self.traces.flat]
        return np.array(values, dtype=float).reshape(self.traces.shape)

    def __repr__(self) -> str:
        return f"SweepResult({' × '.join(map(str, self.traces.shape))} runs)"
