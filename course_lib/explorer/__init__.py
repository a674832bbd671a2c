"""Slider figures, declared once: live in Jupyter, computed in advance for the book.

Write a function from slider values to a `Frame`, and hand it to `explore`::

    from course_lib.explorer import Curve, Frame, Level, Panel, Slider, explore

    def draw(current):
        trace = simulate(cell, current=current * pA, duration=0.2)
        return Frame(
            Panel("V (mV)", Curve(trace.t / ms, trace.v / mV), Level(-50, "threshold")),
            readout=f"{len(trace.spike_times)} spikes",
        )

    explore(draw, current=Slider("Current", range(0, 401, 20), "pA", start=240))

Every number is in the units that the reader sees, and every label is plain text (τ, µ and ∞
work; TeX does not). In a lesson the cell is a figure like any other, with a name, a caption and
alt text in its metadata.

The book calls the function once for every combination of slider values, so 15 to 40 values suit
one slider and about 9 by 5 suit two. The axes stay fixed, wide enough for every frame, unless a
panel sets `xlim` or `ylim`. For a time slider, simulate once outside the function and only index
inside it. In a phase plane, x may run back and forth.
"""

import os
from collections.abc import Callable

from IPython.display import display

from course_lib.explorer.parts import Cursor, Curve, Frame, Level, Panel, Slider

__all__ = ["Cursor", "Curve", "Frame", "Level", "Panel", "Slider", "explore"]


def explore(draw: Callable[..., Frame], /, **sliders: Slider) -> None:
    """Show the frames of `draw`, with a slider for each of its one or two keyword arguments.

    With the environment variable ``COURSE_EXPLORERS=static``, which the book's build sets, the
    output is every frame as data, and a still of the first. Otherwise it is a live widget.
    """
    if not 1 <= len(sliders) <= 2 or not all(isinstance(s, Slider) for s in sliders.values()):
        raise ValueError("Give one or two sliders, as in explore(draw, current=Slider(...)).")
    if os.environ.get("COURSE_EXPLORERS") == "static":
        from course_lib.explorer.static import precompute

        display(precompute(draw, sliders), raw=True)
    else:
        from course_lib.explorer.live import widget

        display(widget(draw, sliders))
