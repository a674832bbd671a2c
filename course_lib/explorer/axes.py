"""Axes that hold still while a slider moves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import LogLocator, MaxNLocator
from numpy.typing import ArrayLike, NDArray

from course_lib.explorer.parts import Frame, Limits, Panel


@dataclass(frozen=True)
class Axis:
    label: str
    limits: Limits
    log: bool

    def fraction(self, values: ArrayLike) -> NDArray[np.float64]:
        """Where values fall along the axis, from 0 to 1."""
        scale = np.log10 if self.log else np.asarray
        low, high = scale(self.limits)
        with np.errstate(divide="ignore", invalid="ignore"):
            return (scale(values) - low) / (high - low)

    def ticks(self, at_most: int) -> list[float]:
        low, high = sorted(self.limits)
        if self.log:
            locators = [LogLocator(numticks=at_most + 2), LogLocator(subs=(1, 2, 5), numticks=9)]
            candidates = locators[bool(high < 50 * low)].tick_values(low, high)
        else:
            candidates = MaxNLocator(at_most, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
        return [float(tick) for tick in candidates if -1e-3 <= self.fraction(tick) <= 1 + 1e-3]


def fit_axes(frames: Sequence[Frame]) -> list[tuple[Axis, Axis]]:
    """The x and y axis of each panel, wide enough for all of the frames."""
    if not all(isinstance(frame, Frame) for frame in frames):
        raise TypeError("An explorer's function must return a Frame.")
    if len({tuple((p.xlabel, p.ylabel) for p in frame.panels) for frame in frames}) > 1:
        raise ValueError("Every frame of an explorer needs the same panels, with the same labels.")
    everything = [panel for frame in frames for panel in frame.panels]
    axes = []
    for versions in zip(*(frame.panels for frame in frames), strict=True):
        panel = versions[0]
        # Panels with one x label line up, as in a stack of traces.
        aligned = [p for p in everything if p.xlabel == panel.xlabel and not p.xlim]
        xlim = panel.xlim or _span(_x_values(aligned), panel.xlog, margin=0.01)
        ylim = panel.ylim or _span(_y_values(versions), panel.ylog, margin=0.06)
        axes.append((Axis(panel.xlabel, xlim, panel.xlog), Axis(panel.ylabel, ylim, panel.ylog)))
    return axes


def repeats_below(axes: Sequence[tuple[Axis, Axis]], index: int, columns: int) -> bool:
    """Whether the next panel of a stack has the same x axis, and so can label it for both."""
    return columns == 1 and index + 1 < len(axes) and axes[index][0] == axes[index + 1][0]


def _x_values(panels: Sequence[Panel]) -> list[ArrayLike]:
    return [mark.x for panel in panels for mark in panel.curves + panel.cursors]


def _y_values(panels: Sequence[Panel]) -> list[ArrayLike]:
    return [mark.y for panel in panels for mark in panel.curves + panel.levels]


def _span(arrays: list[ArrayLike], log: bool, margin: float) -> Limits:
    ends = []
    for values in map(np.atleast_1d, arrays):
        usable = values[np.isfinite(values) & ((values > 0) | (not log))]
        ends += [usable.min(), usable.max()] if usable.size else []
    if not ends:
        raise ValueError("A panel has no finite point to show: check its data, or set its limits.")
    low, high = np.log10([min(ends), max(ends)]) if log else (min(ends), max(ends))
    pad = margin * (high - low) or 0.1 * abs(high) or 1.0
    low, high = float(low - pad), float(high + pad)
    return (10**low, 10**high) if log else (low, high)
