"""Find spikes in a voltage trace, and measure spike trains and bursts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from course_lib.validation import DURATION, NUMBER, VOLTAGE, Array


def detect_spikes(
    t: ArrayLike, v: ArrayLike, threshold: float = 0.0, rearm: float | None = None
) -> Array:
    """Interpolated times at which `v` rises through `threshold`.

    With `rearm`, a further spike counts only once `v` has fallen below that voltage.
    """
    t, v = _voltage_trace(t, v)
    VOLTAGE.check("threshold", threshold)
    before = np.flatnonzero((v[:-1] < threshold) & (v[1:] >= threshold))
    if rearm is not None:
        if VOLTAGE.check("rearm", rearm) > threshold:
            raise ValueError(f"rearm={rearm:g} must lie below threshold={threshold:g}.")
        samples_below = np.cumsum(v < rearm)[before]
        before = before[np.diff(samples_below, prepend=-1) > 0]
    fraction = (threshold - v[before]) / (v[before + 1] - v[before])
    return t[before] + fraction * (t[before + 1] - t[before])


def peaks(t: ArrayLike, v: ArrayLike, above: float) -> tuple[Array, Array]:
    """The times and heights of the local maxima of `v` that lie `above` a voltage."""
    t, v = _voltage_trace(t, v)
    inner = v[1:-1]
    is_peak = (inner > v[:-2]) & (inner >= v[2:]) & (inner > VOLTAGE.check("above", above))
    return t[1:-1][is_peak], inner[is_peak]


def time_above(
    t: ArrayLike, v: ArrayLike, threshold: float, until: float | None = None
) -> tuple[Array, Array]:
    """The onsets and widths of spikes or plateaus. One that is cut off by an end is left out.

    Each begins as `v` rises through `threshold`, and ends as it falls back, or through `until`.
    """
    t, v = _voltage_trace(t, v)
    onsets = detect_spikes(t, v, threshold, until)
    ends = detect_spikes(t, -v, -(threshold if until is None else until))
    following = np.searchsorted(ends, onsets)
    is_whole = following < len(ends)
    return onsets[is_whole], ends[following[is_whole]] - onsets[is_whole]


def between(spike_times: ArrayLike, start: float, stop: float = np.inf) -> Array:
    """The spikes from `start` up to, but not including, `stop`."""
    times = _spike_train(spike_times)
    return times[(times >= start) & (times < stop)]


def intervals(spike_times: ArrayLike) -> Array:
    """The times between successive spikes."""
    return np.diff(_spike_train(spike_times))


def initial_rate(spike_times: ArrayLike) -> float:
    """1 / (first interval) in Hz, or 0 with fewer than two spikes."""
    return mean_rate(_spike_train(spike_times)[:2])


def steady_rate(spike_times: ArrayLike, stop: float | None = None) -> float:
    """1 / (last interval) in Hz, or 0 with fewer than two spikes.

    Give `stop`, the end of the stimulus, to get 0 for a cell that has fallen silent: one whose
    last spike lies more than two such intervals before it.
    """
    times = _spike_train(spike_times)
    if stop is not None:
        times = times[times <= stop]
    rate = mean_rate(times[-2:])
    has_stopped = stop is not None and rate > 0 and stop - times[-1] > 2 / rate
    return 0.0 if has_stopped else rate


def mean_rate(spike_times: ArrayLike) -> float:
    """1 / (mean interval) in Hz, or 0 with fewer than two spikes."""
    gaps = intervals(spike_times)
    return float(1 / gaps.mean()) if gaps.size else 0.0


@dataclass(frozen=True, eq=False)
class Bursts:
    """Spikes in groups. `bursts[i]` is the spike times of one; `bursts[1:]` drops the first."""

    spike_times: tuple[Array, ...]

    def __len__(self) -> int:
        return len(self.spike_times)

    def __getitem__(self, index: Any) -> Any:
        chosen = self.spike_times[index]
        return Bursts(chosen) if isinstance(index, slice) else chosen

    @property
    def onsets(self) -> Array:
        """The time of each burst's first spike."""
        return np.array([times[0] for times in self.spike_times])

    @property
    def lengths(self) -> Array:
        """The time from each burst's first spike to its last."""
        return np.array([times[-1] - times[0] for times in self.spike_times])

    @property
    def spike_counts(self) -> NDArray[np.int64]:
        """The number of spikes in each burst."""
        return np.array([len(times) for times in self.spike_times], dtype=np.int64)

    @property
    def period(self) -> float:
        """The mean time from one onset to the next, or NaN with fewer than two bursts."""
        return float(np.diff(self.onsets).mean()) if len(self) > 1 else np.nan


def bursts(spike_times: ArrayLike, gap: float) -> Bursts:
    """Group spikes into bursts: a silence longer than `gap` seconds begins a new one."""
    times = _spike_train(spike_times)
    breaks = np.flatnonzero(np.diff(times) > DURATION.check("gap", gap)) + 1
    return Bursts(tuple(np.split(times, breaks)) if times.size else ())


def _voltage_trace(t: ArrayLike, v: ArrayLike) -> tuple[Array, Array]:
    t, v = NUMBER.check_array("t", t), VOLTAGE.check_array("v", v)
    if t.shape != v.shape or t.ndim != 1:
        raise ValueError(f"t and v must be lists of one length, not {t.shape} and {v.shape}.")
    return t, v


def _spike_train(spike_times: ArrayLike) -> Array:
    times = NUMBER.check_array("spike_times", spike_times)
    if times.ndim != 1 or (np.diff(times) <= 0).any():
        raise ValueError("spike_times must be one cell's spike times, in rising order.")
    return times
