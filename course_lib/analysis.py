"""Find spikes in a voltage trace, and measure spike trains."""

import numpy as np
from numpy.typing import ArrayLike

from course_lib.validation import NUMBER, VOLTAGE, Array


def detect_spikes(
    t: ArrayLike, v: ArrayLike, threshold: float = 0.0, rearm: float | None = None
) -> Array:
    """Interpolated times at which `v` rises through `threshold`.

    With `rearm`, a further spike counts only once `v` has fallen below that voltage.
    """
    t, v = NUMBER.check_array("t", t), VOLTAGE.check_array("v", v)
    if t.shape != v.shape or t.ndim != 1:
        raise ValueError(f"t and v must be lists of one length, not {t.shape} and {v.shape}.")
    VOLTAGE.check("threshold", threshold)
    before = np.flatnonzero((v[:-1] < threshold) & (v[1:] >= threshold))
    if rearm is not None:
        if VOLTAGE.check("rearm", rearm) > threshold:
            raise ValueError(f"rearm={rearm:g} must lie below threshold={threshold:g}.")
        samples_below = np.cumsum(v < rearm)[before]
        before = before[np.diff(samples_below, prepend=-1) > 0]
    fraction = (threshold - v[before]) / (v[before + 1] - v[before])
    return t[before] + fraction * (t[before + 1] - t[before])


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


def _spike_train(spike_times: ArrayLike) -> Array:
    times = NUMBER.check_array("spike_times", spike_times)
    if times.ndim != 1 or (np.diff(times) <= 0).any():
        raise ValueError("spike_times must be one cell's spike times, in rising order.")
    return times
