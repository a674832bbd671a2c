"""One frame of an explorer as a PNG picture."""

import io
from collections.abc import Sequence

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib import plots
from course_lib.explorer.axes import Axis, repeats_below
from course_lib.explorer.parts import Frame, Panel


def picture(frame: Frame, axes: Sequence[tuple[Axis, Axis]], title: str = "") -> bytes:
    rows = -(-len(frame.panels) // frame.columns)
    heights = [panel.height for panel in frame.panels[:: frame.columns]]
    png = io.BytesIO()
    with mpl.rc_context(plots.STYLE):
        figure = Figure(figsize=(plots.WIDTH, 2.0 + 1.2 * rows))
        grid = figure.add_gridspec(rows, frame.columns, height_ratios=heights)
        for index, (panel, (x, y)) in enumerate(zip(frame.panels, axes, strict=True)):
            ax = figure.add_subplot(grid[index])
            ax.set(xscale="log" if x.log else "linear", yscale="log" if y.log else "linear")
            ax.set(xlim=x.limits, ylim=y.limits, ylabel=y.label)
            if repeats_below(axes, index, frame.columns):
                ax.tick_params(labelbottom=False)
            else:
                ax.set_xlabel(x.label)
            _draw(ax, panel, frame.columns)
        if title:
            figure.suptitle(title, fontsize=10, wrap=True)
        figure.align_ylabels()
        figure.savefig(png, format="png", dpi=130)
    return png.getvalue()


def _draw(ax: Axes, panel: Panel, columns: int) -> None:
    for curve, color in zip(panel.curves, panel.colors, strict=True):
        line, marker = ("none", "o") if curve.style == "dots" else (curve.style, "")
        ax.plot(curve.x, curve.y, color=color, linestyle=line, marker=marker, label=curve.label)
    for level in panel.levels:
        plots.mark_level(ax, level.y, level.label)
    for cursor in panel.cursors:
        ax.axvline(cursor.x, color=plots.GREY, linestyle="--", linewidth=1)
        place = ax.get_xaxis_transform()
        ax.annotate(f" {cursor.label}", (cursor.x, 1), xycoords=place, va="top", fontsize=10)
    if any(curve.label for curve in panel.curves):
        plots.legend_above(ax, columns=3 if columns == 1 else 1)
