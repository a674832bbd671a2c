"""The molluscan burster and Traub's cells against their reference cases, at the default step."""

import numpy as np
import pytest
from pytest import approx

from course_lib import analysis, models, simulate, steady_current, voltage_clamp
from course_lib.stimuli import Step
from course_lib.units import MOhm, ms, mV, nA, nM, nS, pA
from tests.library.cases import BURSTERS

CELLS = {
    "mollusc": models.MolluscanBurster(),
    "CA3": models.TraubCA3(),
    "CA1": models.TraubCA1(),
    "acute": models.TraubAcute(),
}
DENDRITE = ("v", 14)


def prepare(case):
    protocol = case["protocol"]
    cell = CELLS[case["model"]].scale(**protocol.get("scale", {}))
    if "interpolation" in protocol:
        cell = cell.replace(interpolation=protocol["interpolation"])
    return cell.shift("X_Ca", protocol["ca_shift_mV"] * mV) if "ca_shift_mV" in protocol else cell


def run(cell, protocol, *record):
    steps = [Step(s["amp_nA"] * nA, s["start_s"], s["stop_s"]) for s in protocol["inject"]]
    current = {protocol.get("inject_into", "soma"): sum(steps)}
    return simulate(cell, current, protocol["duration_s"], record=list(record))


def during(trace, start, stop):
    return (trace.t >= start) & (trace.t <= stop)


def rate(times, protocol):
    return analysis.mean_rate(analysis.between(times, *protocol["window_s"]))


def shape(trace, spike):
    onsets, widths = analysis.time_above(trace.t, trace.v, -20 * mV)
    i = np.searchsorted(onsets, spike) - 1
    peak = trace.v[during(trace, onsets[i], onsets[i] + widths[i])].max()
    return {"spike_peak_mV": peak / mV, "spike_width_ms": widths[i] / ms}


def gates(cell, protocol):
    found = {}
    for name, gate in cell.gates.items():
        label = " ".join(reversed(name.split("_")))
        for v in protocol["voltages_V"]:
            found[f"{label} inf at {v}"], found[f"{label} tau_s at {v}"] = gate.curves(v)
    return found


def slow_bursts(cell, protocol):
    trace = run(cell, protocol, "calcium")
    bursts = analysis.bursts(trace.spike_times, gap=3.0)
    second, gaps = bursts[1], np.diff(bursts[1])
    calcium = trace["calcium"][during(trace, *bursts.onsets[1:3])] / nM
    return shape(trace, second[1]) | {
        "first_burst_spikes": bursts.spike_counts[0],
        "second_onset_s": second[0],
        "period_s": bursts[1:4].period,
        "spikes_per_burst": len(second),
        "burst_length_s": bursts.lengths[1],
        "isi_first_s": gaps[0],
        "isi_min_s": gaps.min(),
        "isi_last_s": gaps[-1],
        "trough_mV": trace.v[during(trace, second[-1] + 1, bursts.onsets[2])].min() / mV,
        "ca_min_nM": calcium.min(),
        "ca_max_nM": calcium.max(),
    }


def beating(cell, protocol):
    trace = run(cell, protocol)
    first = analysis.between(trace.spike_times, *protocol["window_s"])[0]
    return shape(trace, first) | {"rate_Hz": rate(trace.spike_times, protocol)}


def slow_wave(cell, protocol):
    trace = run(cell, protocol)
    v = trace.v[during(trace, *protocol["window_s"])] / mV
    period = 1 / rate(analysis.detect_spikes(trace.t, trace.v, -42 * mV), protocol)
    return {
        "spikes": len(trace.spike_times),
        "period_s": period,
        "v_min_mV": v.min(),
        "v_max_mV": v.max(),
    }


def release(cell, protocol):
    trace, pulse = run(cell, protocol, "Y_Na"), protocol["inject"][0]
    before, after = np.interp([pulse["start_s"], pulse["stop_s"]], trace.t, trace["Y_Na"])
    delay = analysis.between(trace.spike_times, pulse["stop_s"])[0] - pulse["stop_s"]
    return {
        "v_min_mV": trace.v.min() / mV,
        "first_spike_after_release_s": delay,
        "na_y_before": before,
        "na_y_at_release": after,
    }


def passive(cell, protocol):
    end = run(cell, protocol).final_state
    soma, dendrite = end["v"] - cell.e_l, end[DENDRITE] - cell.e_l
    resistance = soma / (protocol["inject"][0]["amp_nA"] * nA)
    return {"input_resistance_MOhm": resistance / MOhm, "dend_over_soma": dendrite / soma}


def first_burst(cell, protocol):
    trace = run(cell, protocol, DENDRITE, ("G_Ca", 14), ("G_KC", 14))
    found = {
        "first_spike_ms": trace.spike_times[0] / ms,
        "soma_peaks": len(analysis.peaks(trace.t, trace.v, above=-35 * mV)[0]),
        "burst_end_ms": sum(analysis.time_above(trace.t, trace.v, -40 * mV))[-1] / ms,
        "soma_max_mV": trace.v.max() / mV,
        "dend_max_mV": trace[DENDRITE].max() / mV,
        "dend_max_at_ms": trace.t[trace[DENDRITE].argmax()] / ms,
    }
    for name in "G_Ca", "G_KC":
        found[f"{name.lower()}_max_nS"] = trace[name, 14].max() / nS
        found[f"{name.lower()}_max_at_ms"] = trace.t[trace[name, 14].argmax()] / ms
    return found


def firing(cell, protocol):
    trace = run(cell, protocol, DENDRITE, ("G_KAHP", 14))
    onsets = analysis.detect_spikes(trace.t, trace[DENDRITE], -20 * mV, -40 * mV)
    widths = analysis.time_above(trace.t, trace[DENDRITE], -20 * mV, until=-40 * mV)[1]
    window = during(trace, *protocol["window_s"])
    found = {
        "first_spike_ms": trace.spike_times[0] / ms,
        "dend_spikes_by_1500ms": np.sum(onsets < 1.5),
        "dend_rate_Hz": rate(onsets, protocol),
        "soma_rate_Hz": rate(trace.spike_times, protocol),
        "dend_max_mV": trace[DENDRITE][window].max() / mV,
        "g_ahp_mean_nS": trace["G_KAHP", 14][window].mean() / nS,
    }
    if len(onsets) > 1:
        found["second_dend_spike_s"], found["first_dend_width_ms"] = onsets[1], widths[0] / ms
        found["soma_spikes_per_cycle"] = len(analysis.between(trace.spike_times, *onsets[-2:]))
    return found


def clamp(cell, protocol):
    held = protocol["clamp_soma_V"]
    trace = voltage_clamp(cell, held, protocol["duration_s"], start=held, record_every=1.0)
    end = trace.final_state
    found = {
        "holding_pA": trace["current"][-1] / pA,
        "dend_offset_uV": (end[DENDRITE] - held) * 1e6,
    }
    for name in cell.channels:  # the reference counts inward current as positive
        found[f"soma_{name}_pA"] = -end[f"I_{name}"] / pA
        found[f"dend_{name}_pA"] = -end[f"I_{name}", 14] / pA
    return found


def events(cell, protocol):
    trace = run(cell, protocol)
    onsets, lengths = analysis.time_above(trace.t, trace.v, -45 * mV)
    return {
        "first_spike_ms": trace.spike_times[0] / ms,
        "first_event_length_ms": lengths[0] / ms,
        "event_rate_Hz": rate(onsets, protocol) if "window_s" in protocol else None,
    }


@pytest.mark.parametrize("name", BURSTERS)
def test_reference_case(name):
    case = BURSTERS[name]
    found = globals()[case["protocol"]["measure"]](prepare(case), case["protocol"])
    expected = {k: approx(v, abs=case["tolerance"][k], rel=0) for k, v in case["values"].items()}
    assert {key: found[key] for key in expected} == expected


def test_the_steady_holding_current_needs_no_simulation():
    expected = BURSTERS["CA3_ex9_clamp"]["values"]["holding_pA"]
    assert steady_current(CELLS["CA3"], -60 * mV) / pA == approx(expected, abs=0.01)
