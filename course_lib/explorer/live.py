"""An explorer as ipywidgets, which runs the model each time a slider is let go."""

from collections.abc import Callable, Mapping

import ipywidgets

from course_lib.explorer.axes import fit_axes
from course_lib.explorer.parts import Frame, Slider
from course_lib.explorer.picture import picture


def widget(draw: Callable[..., Frame], sliders: Mapping[str, Slider]) -> ipywidgets.VBox:
    controls = {name: _control(slider) for name, slider in sliders.items()}
    image = ipywidgets.Image(format="png", layout={"width": "680px", "max_width": "100%"})
    readout = ipywidgets.Label()
    # The sliders' ends set the axes, which then move only for a frame that would not fit.
    ends = [draw(**{name: s.values[end] for name, s in sliders.items()}) for end in (0, -1)]

    def show() -> None:
        frame = draw(**{name: sliders[name].values[c.index] for name, c in controls.items()})
        image.value = picture(frame, fit_axes([*ends, frame]))
        readout.value = frame.readout

    def update(_change: object) -> None:
        try:
            show()
        except Exception as error:  # Jupyter would bury a callback's error in its log.
            readout.value = f"{type(error).__name__}: {error}"

    show()
    for control in controls.values():
        control.observe(update, "index")
    return ipywidgets.VBox([*controls.values(), readout, image])


def _control(slider: Slider) -> ipywidgets.SelectionSlider:
    return ipywidgets.SelectionSlider(
        options=[(text, index) for index, text in enumerate(slider.texts)],
        value=slider.start_index,
        description=slider.label,
        continuous_update=False,
        style={"description_width": "initial"},
        layout={"width": "560px", "max_width": "100%"},
    )
