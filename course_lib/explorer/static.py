"""An explorer as data: every frame, thinned, for the book's script to draw."""

import base64
import itertools
import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.path import Path
from numpy.typing import NDArray

from course_lib import plots
from course_lib.explorer.axes import Axis, fit_axes, repeats_below
from course_lib.explorer.parts import Curve, Frame, Panel, Slider
from course_lib.explorer.picture import picture

# Points are whole numbers on this grid, which is finer than the pixels of a panel.
GRID = (1400, 600)
# Leaves room under 300 kB for the script that draws the frames.
MAX_BYTES = 285_000


def precompute(draw: Callable[..., Frame], sliders: Mapping[str, Slider]) -> dict[str, str]:
    """A Jupyter output: all frames as JSON inside HTML, and a still for print."""
    settings = itertools.product(*(slider.values for slider in sliders.values()))
    frames = [draw(**dict(zip(sliders, values, strict=True))) for values in settings]
    axes = fit_axes(frames)
    data = json.dumps(
        _describe(frames, axes, list(sliders.values())), ensure_ascii=False, separators=(",", ":")
    ).replace("<", "\\u003c")
    html = f'<script type="application/json" class="explorer-data">{data}</script>'
    still = _still(frames, axes, list(sliders.values()))
    size = len(html.encode()) + len(still)
    if size > MAX_BYTES:
        raise ValueError(
            f"This explorer's {len(frames)} frames take {size // 1000} kB, and the limit is "
            f"{MAX_BYTES // 1000} kB. Use fewer slider values, fewer curves or a shorter run."
        )
    return {
        "text/html": html,
        "image/png": base64.b64encode(still).decode(),
        "text/plain": f"Explorer: {len(frames)} frames, {size // 1000} kB",
    }


def _still(frames: list[Frame], axes: list[tuple[Axis, Axis]], sliders: list[Slider]) -> bytes:
    index = np.ravel_multi_index([s.start_index for s in sliders], [len(s.values) for s in sliders])
    frame = frames[int(index)]
    setting = ", ".join(f"{s.label}: {s.texts[s.start_index]}" for s in sliders)
    return picture(frame, axes, f"{setting}\n{frame.readout}".strip())


def _describe(
    frames: list[Frame], axes: list[tuple[Axis, Axis]], sliders: list[Slider]
) -> dict[str, Any]:
    # A mark that several frames share is stored once, and frames refer to it by number.
    marks: dict[str, int] = {}

    def numbers(panel: Panel, x: Axis, y: Axis) -> list[int]:
        return [marks.setdefault(json.dumps(mark), len(marks)) for mark in _marks(panel, x, y)]

    described = [
        {
            "readout": frame.readout,
            "panels": [numbers(p, *xy) for p, xy in zip(frame.panels, axes, strict=True)],
        }
        for frame in frames
    ]
    return {
        "grid": GRID,
        "columns": frames[0].columns,
        "sliders": [{"label": s.label, "texts": s.texts, "start": s.start_index} for s in sliders],
        "panels": _panels(frames[0], axes),
        "marks": [json.loads(mark) for mark in marks],
        "frames": described,
    }


def _panels(frame: Frame, axes: Sequence[tuple[Axis, Axis]]) -> list[dict[str, Any]]:
    def axis(axis: Axis, at_most: int) -> dict[str, Any]:
        ticks = [
            (round(float(axis.fraction(tick)), 4), f"{tick + 0:.6g}".replace("-", "−"))
            for tick in axis.ticks(at_most)
        ]
        return {"label": axis.label, "ticks": ticks}

    tallest = max(panel.height for panel in frame.panels)
    return [
        {
            "x": axis(x, 6),
            "y": axis(y, 6 if panel.height > 0.6 * tallest else 3),
            "height": panel.height / tallest,
            "labelledBelow": repeats_below(axes, index, frame.columns),
        }
        for index, (panel, (x, y)) in enumerate(zip(frame.panels, axes, strict=True))
    ]


def _marks(panel: Panel, x: Axis, y: Axis) -> list[dict[str, Any]]:
    rules = [("level", level.label, y.fraction(level.y)) for level in panel.levels]
    rules += [("cursor", cursor.label, x.fraction(cursor.x)) for cursor in panel.cursors]
    marks: list[dict[str, Any]] = [
        {"style": style, "label": label, "at": round(float(at), 4)}
        for style, label, at in rules
        if 0 <= at <= 1
    ]
    for curve, color in zip(panel.curves, panel.colors, strict=True):
        # Ink is left to the page, whose text is light in the dark theme.
        shade = None if color in (plots.INK, "#000000") else color
        runs = _runs(curve, x, y)
        marks.append({"style": curve.style, "label": curve.label, "color": shade, "runs": runs})
    return marks


def _runs(curve: Curve, x: Axis, y: Axis) -> list[list[int]]:
    """Each unbroken stretch of a curve as x0, y0, dx1, dy1, ... on the grid."""
    points = np.column_stack([x.fraction(curve.x), y.fraction(curve.y)]) * GRID
    finite = np.isfinite(points).all(axis=1)
    breaks = np.flatnonzero(np.diff(finite)) + 1
    runs = []
    for stretch in np.split(points, breaks):
        if stretch.size and np.isfinite(stretch).all():
            near = np.clip(stretch, -1e6, 1e6)
            kept = np.rint(near if curve.style == "dots" else thin(near)).astype(int)
            runs.append(np.diff(kept, axis=0, prepend=0).ravel().tolist())
    return runs


def thin(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Drop the points of a line that would not show, keeping every peak and trough."""
    if len(points) < 3:
        return points
    # While the line stays in one column of the grid, only its ends and extremes can be seen.
    moved = np.diff(np.floor(points[:, 0]), prepend=np.nan) != 0
    firsts, visit, y = np.flatnonzero(moved), np.cumsum(moved) - 1, points[:, 1]
    keep = moved | np.roll(moved, -1)
    for extreme in (np.minimum, np.maximum):
        keep |= y == extreme.reduceat(y, firsts)[visit]
    path = Path(points[keep])
    path.simplify_threshold = 0.5
    simplified = path.cleaned(simplify=True)
    return np.asarray(simplified.vertices)[np.asarray(simplified.codes) != Path.STOP]
