"""The unknown cells keep every promise that tutorial 4.4 makes about them."""

from itertools import product

import pytest

from course_lib import analysis
from course_lib.checks.unknown_cells import MOST_RUNS, Recipe, electrode, true_type, unknown_cell
from course_lib.units import nA, pA

# Type II cells come from one model below a `channels` of 0.5, and from another above it.
CORNERS = [
    Recipe(kind, channels, threshold, speed)
    for kind, ends in (("I", (0, 1)), ("II", (0, 0.49, 0.5, 1)))
    for channels, threshold, speed in product(ends, (0, 1), (0, 1))
]


@pytest.mark.parametrize("made", CORNERS, ids=str)
def test_a_cell_at_the_ends_of_the_ranges_is_as_described(made):
    stimulate = electrode(made)

    def rate(current, duration=2.0):
        return analysis.mean_rate(analysis.between(stimulate(current, duration), duration / 2))

    silent, firing = 0.49 * nA, 1.52 * nA
    assert len(stimulate(0.0, 1.0)) == 0
    assert rate(silent) == 0 and rate(firing) > 0 and rate(2 * nA) > 0
    while firing - silent > 0.25 * pA:
        middle = (silent + firing) / 2
        silent, firing = (silent, middle) if rate(middle) else (middle, firing)
    if made.kind == "I":
        assert 0 < rate(firing + 1 * pA) < 5
    else:
        assert rate(firing) > 20


@pytest.mark.parametrize("channels", [0, 0.49, 0.5, 1])
def test_a_slow_type_two_cell_either_stops_early_or_keeps_firing(channels):
    stimulate, lasting = electrode(Recipe("II", channels, 1, 0)), []
    for share in (0.97, 0.98, 0.99, 0.995, 0.998, 0.999, 1, 1.001, 1.002, 1.01):
        last = max(stimulate(share * 1.5 * nA, 2.0), default=0.0)
        assert last < 0.2 or last > 1.95
        lasting.append(last > 1.95)
    assert lasting == sorted(lasting) and lasting[-1] and not lasting[0]


def test_both_types_are_common():
    assert 30 < [true_type(number) for number in range(100)].count("I") < 70


@pytest.mark.parametrize(
    ("current", "duration", "message"),
    [(3 * nA, 1.0, "2 nA at most"), (1 * nA, 6.0, "5 s at most")],
)
def test_the_apparatus_states_its_limits(current, duration, message):
    with pytest.raises(ValueError, match=message):
        unknown_cell(1)(current, duration)


def test_an_endless_search_is_stopped():
    stimulate = unknown_cell(1)
    for _ in range(MOST_RUNS):
        stimulate(0.0, 0.001)
    with pytest.raises(ValueError, match="survives only"):
        stimulate(0.0, 0.001)


def test_a_cell_needs_a_whole_number():
    with pytest.raises(ValueError, match="whole number"):
        unknown_cell(1.5)
