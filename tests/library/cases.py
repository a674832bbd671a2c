"""Reference cases: converged answers from other solvers, and the protocols that gave them."""

import json
from pathlib import Path

import numpy as np

from course_lib import models, simulate
from course_lib.stimuli import Step, Zap

FOLDER = Path(__file__).parent / "reference"
CASES = json.loads((FOLDER / "conductance_based.json").read_text())
BURSTERS = json.loads((FOLDER / "bursters.json").read_text())

MODELS = {
    "hodgkin_huxley": (models.HodgkinHuxley, ["v", "m", "h", "n"]),
    "connor_stevens": (models.ConnorStevens, ["v", "m", "h", "n", "a", "b", "M", "H"]),
    "thalamic_rebound": (models.ThalamicRelay, ["v", "h", "n", "h_T"]),
    "pinsky_rinzel": (models.PinskyRinzel, []),  # every case uses its default start
}


def cell_of(name):
    case = CASES[name]
    dendrites = {"dendrites": 3} if name.startswith("fig_4_19") else {}
    return MODELS[case["model"]][0](**case["parameters"], **dendrites)


def current_of(name):
    """Segments of [end time, current], as a stimulus for each compartment."""
    case, places = CASES[name], list(cell_of(name).compartments)
    currents, start = dict.fromkeys(places, 0.0), 0.0
    for stop, level in case["stimulus"]:
        if case["model"] == "hodgkin_huxley" and isinstance(level, list):
            return Zap(level[1], level[2], level[2] + 2 * level[3] * stop, stop)
        for place, amplitude in zip(places, np.atleast_1d(level), strict=False):
            currents[place] += Step(amplitude, start, stop)
        start = stop
    return currents


def run_case(name, **options):
    case = CASES[name]
    start = dict(zip(MODELS[case["model"]][1], case.get("initial_state", []), strict=False))
    return simulate(
        cell_of(name), current_of(name), case["stimulus"][-1][0], start=start, **options
    )
