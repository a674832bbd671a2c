"""Cells of type I and type II that can be known only by the spikes that a current evokes.

Each is rescaled in size and in speed, so that neither its threshold nor its rate at any one current
gives its type away.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from course_lib import analysis, models, simulate, steady_current, steady_state
from course_lib.models.conductance import ConductanceModel
from course_lib.units import mV, nA, nS, uS, us
from course_lib.validation import CURRENT, DURATION, Array

Stimulate = Callable[[float, float], Array]

STEP = 25 * us
LARGEST_CURRENT = 2 * nA
LONGEST_RUN = 5.0
MOST_RUNS = 100

THRESHOLDS = (0.5 * nA, 1.5 * nA)
TYPE_ONE_SPEEDS = (0.6, 2.0)
TYPE_TWO_ONSET_RATES = (25.0, 90.0)
# Between these fractions of its threshold, a type II model can fire for a second or more and then
# stop. Whether a search lands there is luck, so such a current acts as the lower limit does.
LINGERING = (0.98, 1.001)


class Recipe(NamedTuple):
    """A type, and how far up its range (0 to 1) each property of a cell lies."""

    kind: str
    channels: float
    threshold: float
    speed: float


def recipe(number: int) -> Recipe:
    """The recipe of the unknown cell with this number."""
    if not isinstance(number, int | np.integer) or number < 0:
        raise ValueError(f"An unknown cell has a whole number, 0 or more, not {number!r}.")
    coin, *shares = np.random.default_rng(number).random(4).tolist()
    return Recipe("I" if coin < 0.5 else "II", *shares)


def true_type(number: int) -> str:
    """The type, "I" or "II", of the unknown cell with this number."""
    return recipe(number).kind


def unknown_cell(number: int) -> Stimulate:
    """An electrode in the unknown cell with this number."""
    return electrode(recipe(number))


def electrode(made: Recipe) -> Stimulate:
    """A function that runs experiments on this cell, within the limits of the apparatus."""
    (cell, size, speed), runs = _prepared(made), 0
    rest = steady_state(cell)
    brief, lasting = (share * _within(THRESHOLDS, made.threshold) for share in LINGERING)

    def stimulate(current: float, duration: float) -> Array:
        """Inject a steady `current` (A) for `duration` (s), from rest. Returns spike times (s)."""
        nonlocal runs
        if DURATION.check("duration", duration) > LONGEST_RUN:
            raise ValueError(f"A run lasts {LONGEST_RUN:g} s at most. Is {duration:g} in seconds?")
        if abs(CURRENT.check("current", current)) > 1.001 * LARGEST_CURRENT:
            raise ValueError("The electrode passes 2 nA at most. Is the current in amperes?")
        if (runs := runs + 1) > MOST_RUNS:
            raise ValueError(f"A cell survives only {MOST_RUNS} runs. Is a loop failing to end?")
        if made.kind == "II" and brief < current < lasting:
            current = brief
        return (
            simulate(cell, current / size, duration * speed, STEP, start=rest).spike_times / speed
        )

    return stimulate


@cache
def _prepared(made: Recipe) -> tuple[ConductanceModel, float, float]:
    """A model, and the factors by which the unknown cell is larger and faster than it."""
    cell: ConductanceModel
    if made.kind == "I":
        cell = models.ConnorStevens(g_a=_within((4.7 * uS, 5.5 * uS), made.channels))
        threshold = steady_current(cell, np.linspace(-70, -45, 501) * mV).max()
        speed = _within(TYPE_ONE_SPEEDS, made.speed)
    else:
        cell = _type_two(made.channels)
        threshold, rate = _onset(cell)
        speed = _within(TYPE_TWO_ONSET_RATES, made.speed) / rate
    return cell, _within(THRESHOLDS, made.threshold) / threshold, speed


def _type_two(share: float) -> ConductanceModel:
    if share < 0.5:
        return models.HodgkinHuxley(g_na=_within((12 * uS, 16 * uS), share))
    return models.ConnorStevens(g_a=0, g_l=_within((20 * nS, 140 * nS), share), e_l=-68 * mV)


def _onset(cell: ConductanceModel) -> tuple[float, float]:
    """The least current at which a type II cell keeps firing, and its rate there."""
    silent, firing, rate, rest = 0.0, 6.4 * nA, 0.0, steady_state(cell)
    for _ in range(12):
        middle = (silent + firing) / 2
        spike_times = simulate(cell, middle, 0.4, STEP, start=rest).spike_times
        if found := analysis.steady_rate(spike_times, stop=0.4):
            firing, rate = middle, found
        else:
            silent = middle
    return firing, rate


def _within(limits: tuple[float, float], share: float) -> float:
    return limits[0] + share * (limits[1] - limits[0])
