"""What the engine promises for every cell: order, continuation, recording, clamp and sweeps."""

import math
import os
import pickle
import shutil
import subprocess
import sys
import threading
import tracemalloc
from pathlib import Path

import numba
import numpy as np
import pytest
from jupyter_client.manager import start_new_kernel
from pytest import approx

import course_lib
from course_lib import (
    CalciumPool,
    Channel,
    Gate,
    models,
    simulate,
    steady_current,
    steady_state,
    sweep,
    voltage_clamp,
)
from course_lib.channels import L, S
from course_lib.engine.conductance_kernel import run_steps
from course_lib.models import connor_stevens, hodgkin_huxley, pinsky_rinzel, thalamic_relay
from course_lib.stimuli import Noise, PulseTrain, Sine, Staircase, Step
from course_lib.units import ms, mV, nA, nS, pA, uS, us

SQUID = models.HodgkinHuxley()
FIRING = {  # a cell, a current that makes it fire, and for how long
    "squid": (SQUID, 1 * nA, 0.1),
    "instant gates": (models.ThalamicRelay(), 200 * pA, 0.05),
    "calcium": (models.PinskyRinzel(), 0.0, 0.04),
    "tables": (models.MolluscanBurster(), 0.0, 2.0),
    "chain": (models.TraubCA3(), 0.2 * nA, 0.06),
}


@pytest.fixture(scope="module")
def kernel():
    manager, client = start_new_kernel()
    yield client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.mark.parametrize("name", FIRING)
def test_halving_the_step_quarters_the_error(name):
    cell, current, duration = FIRING[name]
    dt = cell.default_dt
    coarse, medium, fine = (
        simulate(cell, current, duration, dt * factor, record_every=2 * dt).v
        for factor in (2, 1, 0.5)
    )
    ratio = np.linalg.norm(coarse - medium) / np.linalg.norm(medium - fine)
    assert np.ptp(fine) > 50 * mV and np.log2(ratio) == approx(2, abs=0.2)


@pytest.mark.parametrize("name", FIRING)
def test_a_run_split_in_mid_spike_is_the_same_run(name):
    cell, current, duration = FIRING[name]
    whole = simulate(cell, current, duration)
    cut = np.searchsorted(whole.t, whole.spike_times[0])
    first = simulate(cell, current, whole.t[cut])
    second = simulate(cell, current, duration - whole.t[cut], start=first)
    assert np.array_equal(second.v, whole.v[cut:])
    assert np.r_[first.spike_times, whole.t[cut] + second.spike_times] == approx(whole.spike_times)


@pytest.mark.parametrize("name", FIRING)
def test_recording_changes_nothing_and_the_currents_balance(name):
    cell, current, duration = FIRING[name]
    everything = [(variable, "all") for variable in cell.variables]
    trace = simulate(cell, current, duration, record=everything)
    assert np.array_equal(trace.v, simulate(cell, current, duration).v)
    outward = sum(trace[f"I_{channel}", "all"].sum(axis=0) for channel in cell.channels)
    charge = sum(part.c * trace["v", place] for place, part in cell.compartments.items())
    net = trace["current", "all"].sum(axis=0) - outward
    error = np.diff(charge) / cell.default_dt - (net[1:] + net[:-1]) / 2
    assert np.abs(error).max() < 0.02 * np.abs(net).max()


@pytest.mark.parametrize("name", FIRING)
def test_a_sweep_agrees_with_single_runs(name):
    cell, current, duration = FIRING[name]
    currents = [current + Step(i * 5 * pA, duration / 7) for i in range(34)]
    result = sweep(cell, currents, duration, record="v", record_every=duration / 20)
    for i in 0, 6, 19, 31, 33:
        alone = simulate(cell, currents[i], duration, record_every=duration / 20)
        assert result.spike_times[i] == approx(alone.spike_times, rel=1e-6)
        assert result.traces[i].v == approx(alone.v, abs=1e-6)


@pytest.mark.parametrize("cell", [SQUID, models.AELIF()], ids=["squid", "AELIF"])
@pytest.mark.parametrize("every", [7, 1000, 40_000])
def test_thinning_keeps_the_same_samples(cell, every):
    current, keys = 0.8 * nA + Sine(0.1 * nA, 30), ["current", "h" if cell is SQUID else "i_sra"]
    full = simulate(cell, current, 0.8, 10 * us, record=keys)
    thin = simulate(cell, current, 0.8, 10 * us, record=keys, record_every=every * 10 * us)
    assert np.array_equal(thin.t, full.t[::every])
    assert np.array_equal(thin.spike_times, full.spike_times)
    for key in "v", *keys:
        assert np.array_equal(thin[key], full[key][::every])


def test_a_clamp_step_gives_the_exact_relaxation():
    trace = voltage_clamp(SQUID, {0: -70 * mV, 2 * ms: 0 * mV}, 12 * ms, record=["m", "h", "n"])
    exact = {}
    for name, gate in SQUID.gates.items():
        fading = np.exp(-np.maximum(trace.t - 2 * ms, 0) / gate.tau(0))
        exact[name] = gate.steady(0) + (gate.steady(-70 * mV) - gate.steady(0)) * fading
        assert trace[name] == approx(exact[name], abs=1e-5)
    current = SQUID.g_l * (trace.v - SQUID.e_l) + SQUID.g_k * exact["n"] ** 4 * (
        trace.v - SQUID.e_k
    )
    current += SQUID.g_na * exact["m"] ** 3 * exact["h"] * (trace.v - SQUID.e_na)
    assert trace["current"] == approx(current, abs=5 * pA)
    assert trace.v[[199, 200]].tolist() == [-70 * mV, 0] and not trace.spike_times.size


@pytest.mark.parametrize("name", FIRING)
def test_a_steady_state_stays_put(name):
    cell = FIRING[name][0]
    holding = steady_current(cell, -75 * mV)
    state = steady_state(cell, holding)
    assert state["v"] == approx(-75 * mV, abs=1e-8)
    end = simulate(cell, holding, 2000 * cell.default_dt, start=state).final_state
    assert end["v", "all"] == approx(state["v", "all"], abs=2e-3 * mV)


def test_calcium_may_control_its_own_entry():
    gate = Gate("f", steady=lambda calcium: 1 / (1 + calcium / 1e-6), tau=5 * ms, calcium=True)
    channel = Channel("Ca", 5 * nS, 100 * mV, [gate], carries_calcium=True)
    cell = models.PassiveCell().add(CalciumPool(gain=2e5, tau=20 * ms, typical=1e-6), channel)
    end = simulate(cell, duration=0.5, start=cell.e_l).final_state
    assert 0.2 < end["f"] < 0.8 and dict(end) == approx(dict(steady_state(cell)), rel=1e-5)


def test_starts():
    cell = models.PinskyRinzel()

    def start_of(start, *keys):
        trace = simulate(cell, duration=1 * ms, start=start, record=list(keys))
        return [trace[key][0] for key in keys]

    mixed = {("v", "dendrite"): -0.05, "v": -0.07, "gates": 0.25, "h": 0.5, "calcium": 1e-4}
    keys = "v", ("v", "dendrite"), "m", "h", "calcium", "X"
    assert start_of(mixed, *keys) == approx([-0.07, -0.05, 0.25, 0.5, 1e-4, 0.4])
    assert start_of({"h": 0.5}, "v", "h", "n") == [cell.e_l, 0.5, 0]
    assert start_of(-0.07, "h", "calcium") == approx([cell.gates["h"].steady(-0.07), 0])


def test_a_run_carries_on_in_a_cell_with_other_channels():
    first = simulate(models.ConnorStevens(), 1 * nA, 0.05)
    second = simulate(SQUID, duration=1 * ms, start=first, record="n")
    assert [second.v[0], second["n"][0]] == [first.v[-1], first.final_state["n"]]


def test_a_channel_of_your_own_needs_no_compiling():
    def b_inf(v):  # as a beginner might write it, for one number at a time
        return 1 / (1 + math.exp(68.8 * (v + 0.0533))) ** 4 if v < 1 else 0.0

    whole = models.ConnorStevens()
    expected = simulate(whole, 1 * nA, 0.2).spike_times
    compiled = len(run_steps.signatures)
    gates = [
        Gate("my_a", steady=connor_stevens.a_inf, tau=connor_stevens.tau_a, power=3),
        Gate("my_b", steady=b_inf, tau=connor_stevens.tau_b),
    ]
    cell = whole.block("A").add(Channel("mine", whole.g_a, whole.e_a, gates))
    assert simulate(cell, 1 * nA, 0.2).spike_times == approx(expected) and len(expected) > 3
    assert len(run_steps.signatures) == compiled


@pytest.mark.parametrize("power", range(1, 8))
def test_gate_powers(power):
    channel = Channel("x", 10 * nS, 0.0, [Gate("x", steady=0.8, tau=1 * ms, power=power)])
    v = simulate(models.PassiveCell().add(channel), duration=0.2, start=-0.07).v[-1]
    assert v == approx(-70 * mV / (1 + 0.8**power))


def test_a_rate_left_with_its_zero_over_zero_still_runs():
    def alpha(v):
        return 1e4 * (v + 0.060) / (1 - np.exp(-(v + 0.060) / 0.01))

    gate = Gate("x", alpha=alpha, beta=hodgkin_huxley.beta_n, power=4)
    cell = SQUID.block("K").add(Channel("mine", SQUID.g_k, SQUID.e_k, [gate]))
    ours, theirs = (simulate(each, 1 * nA, 0.05, start=-60 * mV).v for each in (SQUID, cell))
    assert theirs == approx(ours, abs=1e-6)


def test_edits_survive_replace_and_reach_only_their_compartments():
    cell = models.TraubCA3().scale(Ca=0.5, at=[14, "soma"]).shift("s", -5 * mV).replace(e_ca=0.09)
    plain = models.TraubCA3()
    ratios = [
        cell.compartments[i].channels[2].g / plain.compartments[i].channels[2].g
        for i in (9, 13, 14)
    ]
    assert ratios == [0.5, 1, 0.5] and cell.channels["Ca"].e == 0.09
    assert cell.gates["s"].curves(-0.02) == approx(
        (plain.gates["s"].steady(-0.015), plain.gates["s"].tau(-0.02))
    )
    assert plain.shift("s", -5 * mV, tau=True).gates["s"].alpha(-0.02) == approx(
        plain.gates["s"].alpha(-0.015)
    )


@pytest.mark.parametrize("module", [hodgkin_huxley, connor_stevens, thalamic_relay, pinsky_rinzel])
def test_rates_are_finite_on_numbers_and_arrays(module):
    v = np.arange(-1200, 601) / 1e4  # holds every 0/0 voltage
    for name, function in vars(module).items():
        if name.startswith(("alpha", "beta", "tau_")) or name.endswith("_inf"):
            curve = function(v)
            assert np.isfinite(curve).all()
            assert isinstance(function(-0.06), float) and function(-0.06) == approx(curve[600])


def test_rates_work_inside_a_students_compiled_function():
    alpha_n, alpha_kca, tau_h_t = (
        hodgkin_huxley.alpha_n,
        pinsky_rinzel.alpha_kca,
        thalamic_relay.tau_h_t,
    )

    def total(v):
        return alpha_n(v) + alpha_kca(v) + tau_h_t(v)

    assert numba.njit(total)(-0.06) == approx(total(-0.06))
    assert [L(0.0, 0.01), L(1e-12, 0.01), S(0.0)] == approx([0.01, 0.01, 0.5])
    assert SQUID.gates["n"].alpha(-0.06) == approx(100)


def test_a_sweep_over_two_parameters_starts_each_cell_at_its_own_rest():
    over = {"g_k": [3 * uS, 3.6 * uS], "c": [1e-10, 2e-10, 3e-10]}
    result = sweep(SQUID, [0.0, 1 * nA], 0.05, over=over, record=["v", "I_K"])
    alone = simulate(SQUID.replace(g_k=3 * uS, c=3e-10), 1 * nA, 0.05, record="I_K")
    assert result.traces.shape == (2, 3, 2)
    assert result.traces[0, 2, 1]["I_K"] / nA == approx(alone["I_K"] / nA, rel=1e-6)
    assert all(np.ptp(trace.v) < 1e-6 for trace in result.traces[..., 0].flat)


def test_a_sweep_may_vary_the_structure():
    result = sweep(models.Cable(), 10 * pA, 5 * ms, over={"n": [3, 5, 3, 3]}, record=[("v", "all")])
    assert [len(trace["v", "all"]) for trace in result.traces] == [3, 5, 3, 3]


def test_threads_change_nothing_and_none_is_left_behind():
    currents, before = np.linspace(0, 2, 100) * nA, threading.active_count()
    one, three = (sweep(SQUID, currents, 0.05, threads=n).spike_times for n in (1, 3))
    assert all(map(np.array_equal, one, three)) and threading.active_count() == before


def test_the_progress_bar(capsys):
    sweep(SQUID, [0.0] * 3, 0.01)
    assert capsys.readouterr().err == ""
    sweep(SQUID, [0.0] * 3, 0.01, progress=True)
    assert capsys.readouterr().err.endswith("#] 100%\n")


def test_a_spikes_only_sweep_keeps_its_memory_flat():
    def peak(duration):
        tracemalloc.start()
        sweep(SQUID, [Step(i * 10 * pA, 0.1) for i in range(8)], duration, threads=1)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(0.01)
    assert peak(7.0) < 1.1 * peak(0.7)


def test_a_cell_that_has_run_can_be_pickled_with_its_trace():
    for cell, current, duration in FIRING.values():
        trace = simulate(cell, current, duration / 10)
        copy, copied_trace = pickle.loads(pickle.dumps((cell, trace)))
        assert copy == cell and dict(copied_trace.final_state) == dict(trace.final_state)


@pytest.fixture
def package(tmp_path):
    """A copy of the library with nothing compiled."""
    uncached = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(
        Path(course_lib.__file__).parent, tmp_path / "course_lib", ignore=uncached
    )


def test_a_kernel_is_cached_until_another_file_of_the_engine_changes(package):
    (package / "engine" / "probe.py").write_text(
        "from course_lib.engine.jit import kernel\n"
        "from course_lib.engine.tables import INTERVALS\n"
        "@kernel()\n"
        "def intervals(): return INTERVALS\n"
    )
    script = (
        "from course_lib.engine.probe import intervals; "
        "print(intervals(), len(intervals.stats.cache_hits))"
    )

    def value_and_hits():
        output = subprocess.check_output([sys.executable, "-c", script], cwd=package.parent)
        return tuple(map(int, output.split()))

    value, _ = value_and_hits()
    assert value_and_hits() == (value, 1)
    with (package / "engine" / "tables.py").open("a") as tables:
        tables.write("INTERVALS *= 2\n")
    assert value_and_hits() == (2 * value, 0)


def test_it_runs_with_nowhere_to_write_its_cache(tmp_path, package):
    blocked = package / "engine" / "__pycache__"
    blocked.write_text("A file where a folder is wanted stops even the superuser.")
    homes = dict.fromkeys(
        ["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR", "LOCALAPPDATA"], str(blocked)
    )
    script = (
        "import course_lib as c; print(c.__file__); "
        "print(len(c.simulate(c.models.HodgkinHuxley(), 5e-10, 0.04).spike_times))"
    )
    command = [sys.executable, "-c", script]
    output = subprocess.check_output(command, cwd=tmp_path, env=os.environ | homes, text=True)
    assert output.splitlines() == [str(package / "__init__.py"), "1"]


@pytest.mark.parametrize(
    "stimulus",
    [
        Step(1 * nA, 1.004 * ms, 7.006 * ms) + Step(0.2 * nA, 0.7, 1e30),
        PulseTrain(1 * nA, 3.005 * ms, 0.0333, count=10**12, start=0.1),
        0.5 * Staircase([1 * nA, -1 * nA, 2 * nA], 0.3, start=0.055) - 10 * pA,
        Step(0.5 * nA, 0.2) + Noise(0.2 * nA, seed=1),
    ],
    ids=["steps", "pulses", "staircase", "noise"],
)
def test_a_stimulus_acts_exactly_as_its_samples_do(stimulus):
    samples = stimulus((np.arange(80_000) + 0.5) * SQUID.default_dt)
    trace = simulate(SQUID, stimulus, 0.8, record="current")
    assert np.array_equal(trace.v, simulate(SQUID, samples, 0.8).v)
    assert np.array_equal(trace["current"][:-1], samples)


def test_a_gate_follows_a_variable_that_the_notebook_has_changed():
    setting = {"open": 0.0}
    gate = Gate("x", steady=lambda v: setting["open"])
    cell = models.PassiveCell().add(Channel("x", 10 * nS, 0.0, [gate]))
    before = simulate(cell, duration=0.01).v[-1]
    setting["open"] = 1.0
    assert [before, simulate(cell, duration=0.01).v[-1]] == approx([-70 * mV, -35 * mV])


@pytest.mark.parametrize("is_live", [True, False], ids=["a person's notebook", "a book build"])
def test_a_long_sweep_shows_its_bar_only_in_a_live_notebook(is_live, kernel):
    code = (
        "import course_lib as c; c.workers.PATIENCE = 0\n"
        "c.sweep(c.models.HodgkinHuxley(), [0.0] * 3, 0.01)"
    )
    messages = []
    reply = kernel.execute_interactive(code, allow_stdin=is_live, output_hook=messages.append)
    text = "".join(message["content"].get("text", "") for message in messages)
    assert reply["content"]["status"] == "ok"
    assert text.endswith("100%\n") if is_live else text == ""
