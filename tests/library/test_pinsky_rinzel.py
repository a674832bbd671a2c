"""The two-compartment burster against its reference cases, at the default step."""

import numpy as np
import pytest
from pytest import approx

from course_lib import analysis, simulate, sweep
from course_lib.models import PinskyRinzel, pinsky_rinzel
from course_lib.units import ms, mV, nS, uS
from tests.library.cases import CASES, cell_of, current_of, run_case

SCRIPTED = [n for n, c in CASES.items() if "stimulus" in c and c["model"] == "pinsky_rinzel"]


def assert_pattern(cell, expected, current=0.0, start=2.5, stop=6.0):
    """Compare what the cell has settled into with a description of it."""
    dendrite = "v", list(cell.compartments)[1]
    early = simulate(cell, current, start, record_every=start)
    trace = simulate(cell, current, stop - start, start=early, record=[dendrite])
    assert trace.v.min() == approx(expected["soma_lowest_V"], abs=0.1 * mV)
    assert trace[dendrite].max() == approx(expected["dendrite_peak_V"], abs=0.3 * mV)
    assert len(trace.spike_times) == approx(expected["mean_rate_Hz"] * (stop - start), abs=1.01)
    if expected["pattern"] == "tonic":
        assert analysis.mean_rate(trace.spike_times) == approx(expected["tonic_rate_Hz"], rel=2e-3)
    if expected["pattern"] == "bursting":
        bursts = analysis.bursts(trace.spike_times, gap=50 * ms)[1:-1]
        assert bursts.period == approx(expected["period_s"], rel=2e-3)
        assert set(bursts.spike_counts) == {expected["spikes_per_burst"]}
        assert bursts.lengths[-1] == approx(expected["burst_length_s"], abs=0.05 * ms)
        times, heights = analysis.peaks(trace.t, trace.v, above=-30 * mV)
        in_burst = np.abs(times - bursts.onsets[-1] - 40 * ms) < 41 * ms
        assert heights[in_burst] == approx(expected["somatic_peaks_V"], abs=0.5 * mV)


@pytest.mark.parametrize("name", SCRIPTED)
def test_spike_times(name):
    expected = CASES[name]["values"]["spike_times_s"]
    assert run_case(name, record_every=0.5).spike_times == approx(expected, abs=0.3 * ms)


@pytest.mark.parametrize("name", [name for name in SCRIPTED if "settled" in CASES[name]["values"]])
def test_the_settled_pattern(name):
    current = {place: float(step(0.0)) for place, step in current_of(name).items()}
    assert_pattern(cell_of(name), CASES[name]["values"]["settled"], current)


def test_the_anatomy_of_a_burst():
    expected = CASES["fig_4_15_4_16"]["values"]
    trace = simulate(PinskyRinzel(), duration=3, record=[("v", "dendrite"), "calcium", "I_link"])
    burst = analysis.bursts(trace.spike_times, gap=50 * ms)[-1]
    late = trace.t > burst[0] - 1 * ms
    assert np.diff(burst) == approx(expected["intervals_in_burst_s"], abs=0.01 * ms)
    assert trace["calcium"][late].max() == approx(expected["calcium_peak_M"], rel=1e-3)
    assert trace["v", "dendrite"][late].max() == approx(expected["dendrite_peak_V"], rel=1e-3)
    link = trace["I_link"][(trace.t >= burst[0]) & (trace.t <= burst[-1])]
    assert link.mean() == approx(expected["mean_link_current_in_burst_A"], rel=0.01, abs=0)
    at_spike = np.interp(burst[0], trace.t, trace["I_link"])
    assert at_spike == approx(expected["link_current_at_first_spike_A"], rel=0.01, abs=0)


@pytest.mark.parametrize("row", CASES["tut_4_3_q2"]["values"], ids=lambda row: str(row["V"]))
def test_the_twelve_rates(row):
    for name in row.keys() - {"V", "Ca_M"}:
        function = getattr(pinsky_rinzel, name.lower().replace("kahp", "ahp"))
        assert function(row["Ca_M" if "AHP" in name else "V"]) == approx(row[name], rel=1e-5)


@pytest.mark.parametrize("g_ca", CASES["ch4_question_4"]["values"]["by_g_ca_uS"])
def test_more_calcium_abolishes_sodium_spikes(g_ca):
    expected = CASES["ch4_question_4"]["values"]["by_g_ca_uS"][g_ca]
    assert_pattern(PinskyRinzel(g_ca=float(g_ca) * uS), expected)


@pytest.mark.parametrize("channel, key", [("Na", "no_sodium"), ("Ca", "no_calcium")])
def test_knock_outs(channel, key):
    assert_pattern(PinskyRinzel().block(channel), CASES["ch4_question_4"]["values"][key])


@pytest.mark.parametrize("g_h", CASES["fig_4_17"]["values"])
def test_the_h_current_sets_the_pace(g_h):
    cell = PinskyRinzel.with_h_current(g_h=float(g_h) * nS)
    assert_pattern(cell, CASES["fig_4_17"]["values"][g_h], start=4.5, stop=8.0)


def test_irregular_firing_between_bursts_and_tonic_spikes():
    result = sweep([PinskyRinzel.with_h_current(g_h=20 * nS)], duration=20)
    spikes = analysis.between(result.spike_times[0], 3)
    runs = analysis.bursts(spikes, gap=50 * ms)
    assert 90 < len(spikes) / 17 < 125
    assert len(runs) > 1 and runs.lengths.max() > 0.5


@pytest.mark.parametrize("name", ["fig_4_19_spread", "fig_4_19_clustered"])
def test_three_dendrites(name):
    trace, expected = run_case(name, record=[("v", "dendrite_1")]), CASES[name]["values"]
    variant, parameters = PinskyRinzel.with_three_dendrites(), CASES[name]["parameters"]
    assert {key: getattr(variant, key) for key in parameters} == approx(parameters, rel=1e-6, abs=0)
    dendrite = trace["v", "dendrite_1"]
    assert trace.v.max() == approx(expected["soma_peak_V"], abs=0.05 * mV)
    assert dendrite.max() == approx(expected["dendrite_1_peak_V"], abs=0.05 * mV)
    spikes = analysis.detect_spikes(trace.t, dendrite, *PinskyRinzel.spike_criterion)
    assert spikes == approx(expected["dendrite_1_spikes_s"], abs=0.01 * ms)


def test_three_dendrites_with_the_default_leak_are_not_quiet():
    assert_pattern(PinskyRinzel(dendrites=3), CASES["fig_4_19_table_4_7"]["values"])
