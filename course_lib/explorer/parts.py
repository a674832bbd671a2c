"""What an explorer is declared with."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.colors import to_hex
from numpy.typing import ArrayLike

from course_lib import plots

Limits = tuple[float, float]
CURVE_STYLES = ("solid", "dashed", "dotted", "dots")


class Slider:
    """A choice among `values`, numbers or words, that begins at the one nearest to `start`."""

    def __init__(self, label: str, values: Iterable[Any], unit: str = "", start: Any = None):
        self.label, self.unit = label, unit
        self.values = np.asarray(list(values)).tolist()
        if len(self.values) < 2:
            raise ValueError(f"The slider {label!r} needs at least two values.")
        if start is None:
            self.start_index = 0
        elif isinstance(start, str):
            self.start_index = self.values.index(start)
        else:
            self.start_index = int(np.argmin(np.abs(np.subtract(self.values, start))))

    @property
    def texts(self) -> list[str]:
        """Each value as the reader sees it."""
        words = (
            value if isinstance(value, str) else f"{round(value, 12) + 0:.5g}".replace("-", "−")
            for value in self.values
        )
        return [f"{word} {self.unit}".strip() for word in words]


class Curve:
    """A line through the points (x, y), broken at NaN.

    `style` is "solid", "dashed", "dotted" or "dots" (markers only; x and y may then be single
    numbers, or empty). A `label` puts the curve in the legend.
    """

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        *,
        color: str | None = None,
        style: str = "solid",
    ):
        self.x, self.y = (np.array(values, dtype=float, ndmin=1) for values in (x, y))
        if self.x.ndim != 1 or self.x.shape != self.y.shape:
            raise ValueError(
                f"A curve needs x and y of one length, not {self.x.shape} and {self.y.shape}."
            )
        if style not in CURVE_STYLES:
            raise ValueError(f"A curve's style is one of {CURVE_STYLES}, not {style!r}.")
        self.label, self.style = label, style
        self.color = to_hex(color) if color else None


@dataclass(frozen=True)
class Level:
    """A dashed horizontal line at `y`, such as a threshold."""

    y: float
    label: str = ""


@dataclass(frozen=True)
class Cursor:
    """A dashed vertical line at `x`, such as the present moment."""

    x: float
    label: str = ""


class Panel:
    """One pair of axes, with its curves, levels and cursors.

    Labels carry their units, as in "V (mV)". `height` is relative to the other panels.
    """

    def __init__(
        self,
        ylabel: str,
        *marks: Curve | Level | Cursor,
        xlabel: str = "Time (ms)",
        xlim: Limits | None = None,
        ylim: Limits | None = None,
        xlog: bool = False,
        ylog: bool = False,
        height: float = 1.0,
    ):
        if not (isinstance(ylabel, str) and ylabel and xlabel):
            raise ValueError('A panel needs both axes labelled: Panel("V (mV)", Curve(x, y)).')
        if not all(isinstance(mark, Curve | Level | Cursor) for mark in marks):
            raise ValueError(f"After its label, the panel {ylabel!r} takes Curve, Level or Cursor.")
        self.xlabel, self.ylabel, self.height = xlabel, ylabel, height
        self.xlim, self.ylim, self.xlog, self.ylog = xlim, ylim, xlog, ylog
        self.curves = [mark for mark in marks if isinstance(mark, Curve)]
        self.levels = [mark for mark in marks if isinstance(mark, Level)]
        self.cursors = [mark for mark in marks if isinstance(mark, Cursor)]

    @property
    def colors(self) -> list[str]:
        """The colour of each curve: its own, or else the next of the course's."""
        cycle = (plots.INK, *plots.CYCLE)
        return [curve.color or cycle[i % len(cycle)] for i, curve in enumerate(self.curves)]


class Frame:
    """What one setting of the sliders shows: panels, and a line of text about them.

    Panels are stacked, or with ``columns=2`` side by side where the screen has room.
    """

    def __init__(self, *panels: Panel, readout: str = "", columns: int = 1):
        if not panels or not all(isinstance(panel, Panel) for panel in panels):
            raise ValueError('A frame is made of panels: Frame(Panel("V (mV)", Curve(x, y))).')
        self.panels, self.readout, self.columns = panels, readout, columns
