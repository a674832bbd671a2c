"""Explorers, as data for the book and as widgets."""

import json
import re

import numpy as np
import pytest

from course_lib.explorer import Curve, Frame, Level, Panel, Slider, explore
from course_lib.explorer.live import widget
from course_lib.explorer.static import GRID, precompute, thin

T = np.linspace(0, 100, 100_001)


def described(draw, **sliders):
    html = precompute(draw, sliders)["text/html"]
    return json.loads(re.fullmatch(r"<script[^>]*>([^<]*)</script>", html)[1])


def points(data, frame, run=0):
    mark = data["marks"][data["frames"][frame]["panels"][0][-1]]
    return np.cumsum(np.reshape(mark["runs"][run], (-1, 2)), axis=0) / GRID


def line(slope, offset=0):
    curve = Curve([0, 1], [offset, offset + slope])
    return Frame(Panel("V (mV)", curve), readout=f"{slope} </script> {offset}")


def test_spikes_one_sample_wide_keep_their_peaks_and_troughs():
    v = np.sin(T / 5)
    v[5000::9000], v[5001::9000] = 50, -20

    def draw(gain):
        return Frame(Panel("V (mV)", Curve(T, gain * v), ylim=(-50, 50)))

    y = points(described(draw, gain=Slider("Gain", [1, 0.5])), 0)[:, 1] * 100 - 50
    assert len(y) < 200
    assert np.sum(y > 49.8) == np.sum(y < -19.8) == len(v[5000::9000])


def test_a_thinned_spiral_stays_within_a_pixel_of_the_original():
    spiral = 300 + 3 * T[:, None] * np.column_stack([np.cos(T / 3), np.sin(T / 3)])
    kept = thin(spiral)
    starts, steps, sample = kept[:-1], np.diff(kept, axis=0), spiral[::97, None]
    along = np.clip(((sample - starts) * steps).sum(2) / ((steps**2).sum(1) + 1e-12), 0, 1)
    distances = np.linalg.norm(starts + along[..., None] * steps - sample, axis=2).min(axis=1)
    assert len(kept) < 1000 and distances.max() < 2  # two grid steps make a pixel


def test_frames_share_axes_and_follow_the_sliders_in_order():
    data = described(line, slope=Slider("Slope", [1, 2, 4]), offset=Slider("Offset", [0, 1]))
    assert [frame["readout"] for frame in data["frames"][1:3]] == ["1 </script> 1", "2 </script> 0"]
    rises = [np.ptp(points(data, frame)[:, 1]) for frame in (0, 2, 4)]
    assert np.divide(rises, rises[0]) == pytest.approx([1, 2, 4], rel=0.02)
    assert points(data, 5).max() < 1


def test_nan_breaks_a_line_and_a_log_axis_spaces_decades_evenly():
    def draw(_):
        return Frame(Panel("y", Curve([0, 1, 5, 6, 7, 8], [1, 10, 100, np.nan, 1, 10]), ylog=True))

    data = described(draw, _=Slider("Unused", [0, 1]))
    first, second = np.diff(np.unique(points(data, 0)[:, 1]))
    assert first == pytest.approx(second, abs=0.01) and len(points(data, 0, run=1)) == 2
    assert len(data["marks"]) == 1, "frames share a mark that does not change"


def test_too_much_data_is_refused_with_advice():
    def draw(seed):
        return Frame(Panel("V (mV)", Curve(T[::20], np.random.default_rng(seed).random(5001))))

    with pytest.raises(ValueError, match=r"30 frames take \d+ kB.*fewer slider values"):
        precompute(draw, {"seed": Slider("Seed", range(30))})


def test_the_widget_reruns_the_function_and_shows_its_errors():
    def draw(slope):
        return line(1 / (slope - 3))

    slider, readout, image = widget(draw, {"slope": Slider("Slope", [1, 2, 3, 4])}).children
    before = image.value
    slider.index = 1
    assert image.value != before and readout.value.startswith("-1.0")
    slider.index = 2
    assert "ZeroDivisionError" in readout.value


def test_slider_values_read_as_a_person_would_write_them():
    slider = Slider("Current", np.arange(-0.2, 0.15, 0.1), "nA", start=0.09)
    assert slider.texts == ["−0.2 nA", "−0.1 nA", "0 nA", "0.1 nA"] and slider.start_index == 3


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: explore(line), "one or two sliders"),
        (lambda: explore(line, slope=[1, 2]), "one or two sliders"),
        (lambda: Slider("Slope", [1]), "at least two values"),
        (lambda: Curve([1, 2], [1, 2, 3]), "one length"),
        (lambda: Curve([1], [1], style="--"), "style is one of"),
        (lambda: Panel(Curve([1], [1])), "axes labelled"),
        (lambda: Frame(Level(1)), "made of panels"),
        (lambda: described(lambda x: None, x=Slider("x", [1, 2])), "must return a Frame"),
        (lambda: described(lambda x: Frame(Panel(x)), x=Slider("x", ["a", "b"])), "same labels"),
        (lambda: described(lambda x: line(x, x), x=Slider("x", [np.nan] * 2)), "no finite point"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mistake()
