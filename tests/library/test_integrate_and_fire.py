"""The family against closed forms and against converged answers from an independent solver."""

import json
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from course_lib import analysis, models, simulate, stimuli, sweep, theory

CASES = json.loads((Path(__file__).parent / "reference/integrate_and_fire.json").read_text())
CURVE_DURATIONS = {
    "tut_2_1_q1": 2,
    "tut_2_2_q1": 2,
    "tut_2_2_q2": 2,
    "tut_2_2_q3": 2,
    "fig_2_8_and_ch2_question_4": 5,
    "tut_2_3_q1b": 5,
    "tut_2_3_q2b": 5,
    "tut_2_3_q3": 1,
}


def case(name):
    return models.LIF(**CASES[name]["parameters"]), CASES[name]["values"]


@pytest.mark.parametrize("name", [name for name in CASES if "stimulus" in CASES[name]])
def test_spike_times(name):
    cell, expected = case(name)
    ends, levels = zip(*CASES[name]["stimulus"], strict=True)
    current = sum(map(stimuli.Step, levels, (0, *ends), ends))
    trace = simulate(cell, current, ends[-1])
    assert trace.spike_times == approx(expected["spike_times_s"], abs=2e-5)
    assert trace.v.mean() == approx(expected["mean_V"], rel=2e-3)


@pytest.mark.parametrize(("name", "duration"), CURVE_DURATIONS.items())
def test_rate_curves(name, duration):
    cell, expected = case(name)
    result = sweep(cell, expected["current_A"], duration, record="v")
    steady = result.measure(partial(analysis.steady_rate, stop=duration))
    assert result.spike_counts.tolist() == expected["count"]
    assert steady == approx(expected["steady_rate_Hz"], rel=1e-3)
    assert result.measure(analysis.initial_rate) == approx(expected["first_rate_Hz"], rel=1e-3)
    assert [trace.v.mean() for trace in result.traces] == approx(expected["mean_V"], abs=2e-4)


@pytest.mark.parametrize("name", ["fig_2_8_and_ch2_question_4", "tut_2_3_q2b"])
def test_onsets_of_one_two_and_many_spikes(name):
    cell, expected = case(name)
    for key, most_below in [("one_spike_from_A", 0), ("two_spikes_from_A", 1)]:
        below, above = sweep(cell, expected[key] + np.array([-1e-13, 1e-13]), 5).spike_counts
        assert below == most_below < above
    below, above = sweep(cell, expected["sustained_from_A"] + np.array([-1e-12, 1e-12]), 9).traces
    assert below.spike_times[-1] < 4 < above.spike_times[-1]


def test_defaults_are_the_lesson_cells():
    for model, name in [("LIF", "fig_2_6_lif"), ("ELIF", "fig_2_6_elif"), ("AELIF", "fig_2_7")]:
        assert vars(getattr(models, model)()) == approx(vars(case(name)[0]), abs=1e-16)


def test_v_max_hardly_matters():
    cell, expected = case("fig_2_6_elif")
    for v_max, interval in expected["interval_s_by_v_max"].items():
        spikes = simulate(cell.replace(v_max=float(v_max)), 210e-12, 0.2).spike_times
        assert np.diff(spikes) == approx(interval, abs=1e-6)
    assert theory.threshold_current(cell) == approx(expected["threshold_A"], abs=1e-16)


def test_closed_forms():
    cell, expected = case("tut_2_1_q1")
    assert theory.lif_rate(cell, expected["current_A"]) == approx(expected["formula_rate_Hz"], 1e-5)
    assert theory.lif_rate(cell, theory.threshold_current(cell)) == 0
    cell, expected = case("tut_2_2_q1")
    assert theory.lif_rate(cell, expected["current_A"]) == approx(expected["steady_rate_Hz"], 1e-5)
    cell, expected = case("ch2_questions_1_2")
    assert theory.lif_rate(cell, 15e-9) == approx(expected["rate_Hz"], 1e-5)
    assert simulate(cell, 6e-9).v[-1] == approx(expected["steady_V"])


def test_nernst_and_rest():
    ions = {"Na": (15, 120, 1), "K": (150, 6, 1), "Ca": (5e-5, 2, 2), "Cl": (10, 120, -1)}
    for ion, (inside, outside, z) in ions.items():
        potential = theory.nernst_potential(inside=inside, outside=outside, z=z)
        assert potential == approx(CASES["table_2_1"]["values"]["nernst_V"][ion])
    assert theory.resting_potential([1, 3], [0.05, -0.09]) == approx(-0.055)


def test_relaxation_is_exponential():
    trace = simulate(models.LIF(), duration=0.05, start=-0.055)
    assert trace.v == approx(-0.07 + 0.015 * np.exp(-trace.t / 0.01), abs=1e-10)


def test_a_current_exactly_at_threshold_never_fires():
    assert not len(simulate(models.LIF(), 200e-12, 2).spike_times)


@pytest.mark.parametrize("dt", [1e-3, 1e-4, 2.5e-5, 1e-5])
def test_clamp_lasts_t_ref_at_any_step(dt):
    cell = models.LIF(t_ref=2e-3)
    rate = analysis.mean_rate(simulate(cell, 600e-12, 0.2, dt).spike_times)
    assert rate == approx(theory.lif_rate(cell, 600e-12), rel=1e-5)


def test_noisy_rate_matches_first_passage_theory():
    cell, rows = case("tut_2_1_q2")
    for row in rows:
        noisy = cell.replace(sigma=row["sigma"])
        exact = row["exact_rate_Hz"]
        assert theory.lif_rate(noisy, row["current_A"]) == approx(exact, rel=1e-4)
        count = len(simulate(noisy, row["current_A"], 60, seed=1).spike_times)
        assert count == approx(60 * exact, abs=3 * np.sqrt(60 * exact) + 0.1)


def test_noise_is_fresh_in_each_run_and_repeats_with_a_seed():
    cell = models.LIF(sigma=0.05)
    first, second = sweep(cell, [220e-12] * 2, seed=3).spike_times
    assert first[0] != second[0]
    assert np.array_equal(first, sweep(cell, [220e-12] * 2, seed=3).spike_times[0])
    assert simulate(cell, 220e-12).v[5] != simulate(cell, 220e-12).v[5]


def test_a_run_carries_on_from_an_earlier_one():
    cell = models.AELIF(t_ref=0.02, dg=1e-9, th_max=-0.04, tau_th=0.05)
    whole = simulate(cell, 500e-12, 0.4, record=["g", "i_sra", "threshold"])
    first = simulate(cell, 500e-12, 0.02)
    assert first.final_state["held"] > 0
    second = simulate(cell, 500e-12, 0.38, start=first, record="i_sra")
    assert second["i_sra"] == approx(whole["i_sra"][200:], rel=1e-9, abs=0)


def test_sweep_over_a_parameter_and_currents():
    currents, leaks = [250e-12, 300e-12, 400e-12], [5e-9, 10e-9]
    result = sweep(models.LIF(), currents, over={"g_l": leaks})
    expected = [theory.lif_rate(models.LIF(g_l=g_l), currents) for g_l in leaks]
    assert result.measure(analysis.steady_rate) == approx(np.array(expected), rel=1e-6)
    assert result.spike_times[1, 2].ndim == 1
    assert not result.traces[0, 0].recorded
