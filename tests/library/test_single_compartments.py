"""Hodgkin-Huxley, Connor-Stevens and the thalamic cell against their reference cases.

Every run is at the model's default step. Spike times must agree to 0.05 ms.
"""

import numpy as np
import pytest
from pytest import approx

from course_lib import analysis, models, simulate, steady_current, steady_state, sweep
from course_lib.stimuli import PulseTrain, Sine, Staircase, Step, Zap
from course_lib.units import ms, mV, nA, pA
from tests.library.cases import CASES, MODELS, cell_of, current_of, run_case

SCRIPTED = [n for n, c in CASES.items() if "stimulus" in c and c["model"] != "pinsky_rinzel"]
SQUID = models.HodgkinHuxley()


def values(name):
    return CASES[name]["values"]


def onset(cell, low, high, duration, criterion, start=None):
    """The current between `low` and `high` at which the spikes first meet a criterion."""
    for _ in range(2):
        currents = np.linspace(low, high, 32)
        is_met = sweep(cell, currents, duration, start=start).measure(criterion).astype(bool)
        assert is_met.any() and not is_met[0]
        low, high = currents[is_met.argmax() - 1 : is_met.argmax() + 1]
    return (low + high) / 2


@pytest.mark.parametrize("name", SCRIPTED)
def test_spike_times_and_final_voltage(name):
    trace, expected = run_case(name), values(name)
    assert trace.spike_times == approx(expected["spike_times_s"], abs=0.05 * ms)
    # The one run that ends in the middle of a spike is as sensitive there as its timing.
    assert trace.v[-1] == approx(
        expected["final_V"], abs=(1.5 if name == "tut_4_1f" else 0.05) * mV
    )


@pytest.mark.parametrize("name", ["tut_4_1a", "fig_4_11a_da_6_1b"])
def test_resting_state_is_the_default_start(name):
    cell, expected = cell_of(name), values(name)["rest_state"]
    names = MODELS[CASES[name]["model"]][1][: len(expected)]
    assert [steady_state(cell)[each] for each in names] == approx(expected, rel=1e-6)
    assert np.abs(simulate(cell, duration=0.1).v - expected[0]).max() < 1e-3 * mV


def test_small_responses_of_the_squid_axon():
    assert run_case("tut_4_1a").v.max() == approx(
        values("tut_4_1a")["startup_peak_V"], abs=0.05 * mV
    )
    trace, expected = run_case("tut_4_1b"), values("tut_4_1b")
    assert trace.v[trace.t > 0.1].max() == approx(expected["peak_during_step_V"], rel=1e-4)
    assert np.interp(0.2, trace.t, trace.v) == approx(expected["end_of_step_V"], rel=1e-4)
    trace, expected = run_case("fig_4_9"), values("fig_4_9")
    times, heights = analysis.peaks(trace.t, trace.v, above=-70 * mV)
    assert times[:3] == approx(expected["peak_times_s"], abs=0.03 * ms)
    assert heights[0] == approx(expected["peak_V"], rel=1e-4)


@pytest.mark.parametrize("ringing", values("fig_4_9")["linearised"])
def test_a_nudge_rings_at_the_linearised_frequency(ringing):
    held = steady_state(SQUID, ringing["current_A"])
    nudge = ringing["current_A"] + Step(20 * pA, 0, 1 * ms)
    trace = simulate(SQUID, nudge, 0.05, start=held)
    times, heights = analysis.peaks(trace.t, trace.v, above=held["v"])
    assert 1 / (times[2] - times[1]) == approx(ringing["frequency_Hz"], abs=3)


def test_pulses_fire_only_at_resonant_spacings():
    expected = values("tut_4_1c")
    trains = [PulseTrain(0.22 * nA, 5 * ms, gap * ms, 10, 0.1) for gap in expected["delay_ms"]]
    result = sweep(SQUID, trains, 0.35, start={"v": SQUID.e_l, "gates": 0})
    for gap, times in zip(expected["delay_ms"], result.spike_times, strict=True):
        late = expected["spike_times_s"].get(str(gap), [])
        assert analysis.between(times, 0.1) == approx(late, abs=0.05 * ms)


def test_the_gates_lag_the_peak_of_a_spike():
    trace, expected = run_case("fig_4_5", record=["m", "h", "n"]), values("fig_4_5")
    assert trace.v.max() == approx(expected["peak_V"], abs=0.05 * mV)
    extremes = [trace["m"].argmax(), trace["h"].argmin(), trace["n"].argmax()]
    lags = [expected[key] for key in ("m_max_lag_s", "h_min_lag_s", "n_max_lag_s")]
    assert trace.t[extremes] - trace.t[trace.v.argmax()] == approx(lags, abs=0.021 * ms)


def test_type_two_firing_and_bistability():
    expected = values("fig_4_6_4_7")
    result = sweep(SQUID, expected["current_A"], 2.0)
    assert result.spike_counts.tolist() == expected["count"]
    rates = result.measure(lambda times: analysis.steady_rate(times, stop=2.0))
    assert rates == approx(expected["steady_rate_Hz"], abs=0.02)
    found = [
        onset(SQUID, 0, 0.5 * nA, 0.1, len),
        onset(SQUID, 0.5 * nA, 0.7 * nA, 0.1, lambda times: len(times) > 1),
        onset(SQUID, 0.6 * nA, 0.7 * nA, 2.0, lambda times: times[-1] > 1.9),
    ]
    keys = "one_spike_from_A", "two_spikes_from_A", "sustained_from_A"
    assert found == approx([expected[key] for key in keys], abs=1 * pA)
    firing = simulate(SQUID, 0.7 * nA, simulate(SQUID, 0.7 * nA, 0.1).spike_times[-1])
    lowest = onset(SQUID, 0.6 * nA, 0.7 * nA, 2.0, lambda times: (times > 1.9).any(), firing)
    assert lowest == approx(expected["bistable_range_A"][0], abs=1 * pA)


@pytest.mark.parametrize("offset", [-10 * pA, 10 * pA])
def test_rest_loses_its_stability_at_the_top_of_the_bistable_range(offset):
    current = values("fig_4_6_4_7")["bistable_range_A"][1] + offset
    nudge = current + Step(5 * pA, 0, 1 * ms)
    v = simulate(SQUID, nudge, 0.5, start=steady_state(SQUID, current)).v
    assert (np.ptp(v[-5000:]) > np.ptp(v[5000:10000])) == (offset > 0)


def test_anode_break():
    expected = values("fig_4_8")
    release = simulate(SQUID, -0.5 * nA, 50 * ms).final_state
    assert [release[name] for name in "vmhn"] == approx(expected["state_at_release"], rel=1e-4)
    least = expected["least_amplitude_A"]
    steps = [Step(least * factor, 0, 50 * ms) for factor in (0.999, 1.001)]
    assert sweep(SQUID, steps, 0.1).spike_counts.tolist() == [0, 1]


def test_resonance():
    trace, expected = run_case("fig_4_10_small"), values("fig_4_10_small")
    zap, peak = current_of("fig_4_10_small"), trace.t[trace.v.argmax()]
    assert isinstance(zap, Zap) and peak == approx(expected["time_of_peak_s"], abs=0.05 * ms)
    assert zap.frequency(peak) == approx(expected["true_frequency_at_peak_Hz"], abs=0.01)
    assert trace.v.max() == approx(expected["peak_V"], rel=1e-4)
    for key, frequency in ("32Hz", 32), ("resonance", expected["linear_resonance_Hz"]):
        v = simulate(SQUID, Sine(5 * pA, frequency), 0.2).v[10000:]
        assert np.ptp(v) / (10 * pA) == approx(expected["impedance_ohm"][key], rel=2e-3)


def test_type_one_firing():
    cell, expected = models.ConnorStevens(), values("fig_4_11b_da_6_1a")
    fold = steady_current(cell, np.linspace(-68, -50, 1801) * mV)
    assert fold[np.argmax(np.diff(fold) < 0)] == approx(expected["threshold_A"], rel=1e-5)
    currents = np.multiply(expected["current_over_threshold"], expected["threshold_A"])
    rates = sweep(cell, currents, 3.0).measure(analysis.steady_rate)
    assert rates == approx(expected["rate_Hz"], rel=2e-3)


def test_the_a_current():
    cell, expected = models.ConnorStevens(), values("fig_4_11a_da_6_1b")
    v = np.arange(-100, -60, 0.1) * mV
    peak = v[cell.channels["A"].steady_conductance(v).argmax()]
    assert peak == approx(expected["steady_A_conductance_peaks_at_V"], abs=0.11 * mV)
    trace = run_case("fig_4_11a_da_6_1b", record=["I_A", "I_K"])
    spike = trace.spike_times[0]
    takeover = trace.t[(trace.t > spike + 1 * ms) & (trace["I_A"] > trace["I_K"])][0]
    assert takeover - spike == approx(expected["A_exceeds_K_after_s"], abs=0.03 * ms)
    latency = simulate(cell, 1 * nA, 0.05).spike_times[0]
    assert latency == approx(values("da_6_1d")["latency_from_rest_s"], abs=0.05 * ms)


@pytest.mark.parametrize("name", ["da_6_1c_slope", "da_6_1c_chord"])
def test_the_jump_returns_without_the_a_current(name):
    cell, expected = cell_of(name), values(name)
    threshold = onset(cell, 3 * nA, 7 * nA, 0.5, lambda times: (times > 0.45).any())
    assert threshold == approx(expected["threshold_A"], rel=2e-3)
    currents = np.multiply(expected["current_over_threshold"], expected["threshold_A"])
    rates = sweep(cell, currents, 0.5).measure(analysis.steady_rate)
    assert rates == approx(expected["rate_Hz"], rel=0.01)


def test_rebound_depends_on_the_holding_voltage():
    cell, case = cell_of("da_6_2"), CASES["da_6_2"]
    assert steady_state(cell)["v"] == approx(case["values"]["rest_V"], rel=1e-6)
    assert steady_current(cell, -100 * mV) == approx(case["stimulus"][0][1], rel=1e-6, abs=0)
    for held, count in case["values"]["count_by_holding_mV"].items():
        start = steady_state(cell, v=int(held) * mV)
        assert len(simulate(cell, duration=0.25, start=start).spike_times) == count
    bare = cell.replace(g_a=0, e_l=-68 * mV)
    latency = simulate(bare, duration=0.05, start=steady_state(bare, v=-100 * mV)).spike_times[0]
    assert latency == approx(case["values"]["latency_without_A_s"], abs=0.05 * ms)


def test_the_thalamic_cell_from_equilibrium():
    cell, expected = models.ThalamicRelay(), values("fig_4_12")
    assert steady_state(cell)["v"] == approx(expected["rest_V"], rel=1e-6)
    spikes = simulate(cell, 50 * pA, 0.25).spike_times
    assert spikes == approx(expected["spikes_for_rest_to_50pA_s"], abs=0.05 * ms)
    stairs = Staircase(np.arange(-100, 151, 50) * pA, 0.25)
    spikes = simulate(cell, stairs, 1.5, start=steady_state(cell, -100 * pA)).spike_times
    counts = np.histogram(spikes, bins=6, range=(0, 1.5))[0]
    assert counts.tolist() == expected["count_per_level_from_equilibrium"]
    taus = cell.gates["h_T"].tau([-0.0800001, -0.080])
    assert taus == approx(expected["tau_hT_either_side_of_minus_80mV_s"], rel=1e-6)


def test_the_thalamic_map():
    cell, expected = models.ThalamicRelay(), values("tut_4_2")
    grid = [[b + Step(step, 0.25) for b in expected["baseline_A"]] for step in expected["step_A"]]

    def shortest(times):
        return min(analysis.intervals(analysis.between(times, 0.25)), default=0)

    def count(times):
        return len(analysis.between(times, 0.25))

    result = sweep(cell, grid, 0.5, start={"v": cell.e_l, "gates": 0})
    assert result.measure(count).tolist() == expected["count"]
    assert result.measure(shortest) == approx(np.array(expected["min_isi_s"]), rel=2e-3)
    result = sweep(cell, grid, 0.5, start=cell.e_l)
    assert result.measure(count).tolist() == expected["count_alternative_start"]
