import itertools

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import TABLEAU_COLORS, to_rgb

from course_lib import plots

# Linear RGB as seen without L or M cones, after Viénot, Brettel and Mollon (1999).
DICHROMATS = {
    "protanope": [[0.11238, 0.88762, 0], [0.11238, 0.88762, 0], [0.00401, -0.00401, 1]],
    "deuteranope": [[0.29275, 0.70725, 0], [0.29275, 0.70725, 0], [-0.02234, 0.02234, 1]],
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def smallest_difference(colours, eye):
    seen = [np.clip(np.dot(eye, np.power(to_rgb(c), 2.2)), 0, 1) ** (1 / 2.2) for c in colours]
    return min(np.linalg.norm(a - b) for a, b in itertools.combinations(seen, 2))


@pytest.mark.parametrize("eye", DICHROMATS.values(), ids=DICHROMATS)
def test_the_closest_colours_are_twice_as_far_apart_as_matplotlibs(eye):
    default = list(TABLEAU_COLORS.values())[: len(plots.CYCLE)]
    assert smallest_difference(plots.CYCLE, eye) > 2 * smallest_difference(default, eye)


def test_spikes_are_drawn_into_a_copy():
    t, v = np.arange(5) * 1e-3, np.full(5, -0.07)
    ax = plots.panels("V (mV)")
    plots.plot_voltage(ax, t, v, spike_times=[0.0015, 0.9], lw=3)
    assert ax.lines[0].get_ydata() == pytest.approx([-70, -70, 50, -70, -70])
    assert ax.lines[0].get_xdata()[-1] == pytest.approx(4) and np.all(v == -0.07)
    with pytest.raises(ValueError, match="t has 5 values and v has 4"):
        plots.with_spikes(t, v[1:], [])


def test_panels_are_labelled_at_the_edges():
    grid = plots.panels("I (pA)", "V (mV)", titles=["a", "b", "c"])
    assert grid.shape == (2, 3)
    assert [ax.get_xlabel() for ax in grid[:, 1]] == ["", "Time (ms)"]
    assert [ax.get_ylabel() for ax in grid[1]] == ["V (mV)", "", ""]
