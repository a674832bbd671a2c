"""Leaky integrate-and-fire cells that can be known only by injecting current and recording V."""

from collections.abc import Callable, Mapping

import numpy as np

from course_lib import models, simulate
from course_lib.protocol import Current
from course_lib.stimuli import Stimulus
from course_lib.units import ms, mV, nA, nS
from course_lib.validation import CURRENT, DURATION, Array

Inject = Callable[[Current, float], tuple[Array, Array]]

SAMPLING = 0.05 * ms
LARGEST_CURRENT = 10 * nA
LONGEST_RUN = 10.0
MOST_RUNS = 200

# The lowest and highest G_L, τ, E_L, V_th − E_L, V_th − V_reset and t_ref.
LOWEST = np.array([5 * nS, 5 * ms, -80 * mV, 10 * mV, 5 * mV, 1 * ms])
HIGHEST = np.array([50 * nS, 40 * ms, -60 * mV, 30 * mV, 30 * mV, 5 * ms])


def cell_within_ranges(shares: Array) -> dict[str, float]:
    """The parameters of the cell that lies these shares of the way up each range."""
    g_l, tau, e_l, climb, drop, t_ref = (LOWEST + shares * (HIGHEST - LOWEST)).tolist()
    voltages = {"e_l": e_l, "v_th": e_l + climb, "v_reset": e_l + climb - drop}
    return {"c": g_l * tau, "g_l": g_l, **voltages, "t_ref": t_ref}


def reveal(number: int) -> dict[str, float]:
    """The true parameters of the mystery cell with this number."""
    if not isinstance(number, int | np.integer) or number < 0:
        raise ValueError(f"A mystery cell has a whole number, 0 or more, not {number!r}.")
    return cell_within_ranges(np.random.default_rng(number).random(len(LOWEST)))


def mystery_cell(number: int) -> Inject:
    """An electrode in the mystery cell with this number."""
    return electrode(reveal(number))


def electrode(parameters: Mapping[str, float]) -> Inject:
    """A function that runs experiments on this cell, within the limits of the apparatus."""
    cell, runs = models.LIF().replace(**parameters), 0

    def inject(current: Current, duration: float) -> tuple[Array, Array]:
        """Inject `current` (A) for `duration` (s), from rest. Returns t (s) and v (V)."""
        nonlocal runs
        if DURATION.check("duration", duration) > LONGEST_RUN:
            raise ValueError(f"A run lasts {LONGEST_RUN:g} s at most. Is {duration:g} in seconds?")
        t = np.arange(0, duration, SAMPLING)
        values = current(t) if isinstance(current, Stimulus) else current
        if (np.abs(CURRENT.check_array("current", values)) > 1.001 * LARGEST_CURRENT).any():
            raise ValueError("The electrode passes 10 nA at most. Is the current in amperes?")
        if (runs := runs + 1) > MOST_RUNS:
            raise ValueError(f"A cell survives only {MOST_RUNS} runs. Is a loop failing to end?")
        trace = simulate(cell, current, duration, SAMPLING)
        return trace.t, trace.v

    return inject
