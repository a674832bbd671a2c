"""Synapses and passive trees against closed forms."""

import numpy as np
import pytest
from pytest import approx

from course_lib import Synapse, simulate, steady_current, steady_state, sweep, theory
from course_lib.models import Branch, Cable, ConductanceSynapse, PassiveCell, Tree
from course_lib.units import ms, mV, nS, pA, um, us
from tests.library.cases import CASES


def test_the_reference_synapse():
    """With these values, the reference's unit of time is 10 ms and its unit of voltage 1 mV."""
    cell, expected = ConductanceSynapse(g_syn=10 * nS, e_syn=-60 * mV), CASES["trappenberg_epsp"]
    trace = simulate(cell, duration=0.1)
    v = (trace.v - cell.e_l) / mV
    assert v.max() == approx(expected["values"]["peak"], rel=1e-5)
    assert trace.t[v.argmax()] / (10 * ms) == approx(expected["values"]["peak_time"], abs=1e-3)
    assert v[-1] == approx(expected["values"]["final"], rel=1e-4)


def test_a_weak_synapse_gives_an_alpha_function_even_between_steps():
    cell = ConductanceSynapse(g_syn=1e-4 * nS, spike_times=[5.03 * ms], delay=1.01 * ms)
    trace = simulate(cell, duration=0.05, dt=100 * us)
    height = cell.g_syn / cell.g_l * (cell.e_syn - cell.e_l) / np.e
    exact = theory.alpha_function(trace.t - 6.04 * ms, 10 * ms)
    assert np.abs((trace.v - cell.e_l) / height - exact).max() < 1e-4


def test_conductances_add_and_currents_are_outward():
    cell = ConductanceSynapse(spike_times=[20 * ms, 10 * ms])
    trace = simulate(cell, duration=30 * ms, record=["G_syn", "I_syn"])
    assert trace["G_syn"][-1] / nS == approx(np.exp(-1) + np.exp(-2))
    assert trace["I_syn"] / pA == approx(trace["G_syn"] * (trace.v - cell.e_syn) / pA)


def test_a_synapse_stays_open_into_the_next_run():
    cell = ConductanceSynapse()
    first = simulate(cell, duration=15 * ms)
    second = simulate(cell.replace(spike_times=[]), duration=15 * ms, start=first)
    assert second.v == approx(simulate(cell, duration=30 * ms).v[1500:], rel=1e-10)


def test_a_shunt_is_silent_alone_but_shrinks_excitation():
    shunt = Synapse("GABA", 50 * nS, PassiveCell().e_l, 10 * ms, [10 * ms])
    excited = ConductanceSynapse()
    cells = [
        PassiveCell().add(shunt),
        excited,
        excited.add(shunt),
        excited.add(shunt).block("GABA"),
    ]
    traces = sweep(cells, duration=0.05, record="v").traces
    alone, free, shunted, blocked = (np.ptp(trace.v) for trace in traces)
    assert alone < 1e-12 and shunted < 0.5 * free and blocked == approx(free)


def cable_error(n):
    cable = Cable(n=n, length=1500 * um)
    v = steady_state(cable, 10 * pA)["v", "all"] - cable.e_l
    exact = theory.cable_input_resistance(cable) * theory.cable_attenuation(cable, cable.positions)
    return np.abs(v / (10 * pA * exact) - 1).max()


def test_a_chain_approaches_the_cable_solution_at_second_order():
    assert cable_error(40) < 3e-4
    assert cable_error(20) / cable_error(40) == approx(4, rel=0.02)


def test_the_cable_solution():
    cable = Cable()
    assert theory.length_constant(cable) == approx(1000 * um)
    assert theory.cable_attenuation(cable, [0, 400 * um]) == approx([1, np.cosh(0.6) / np.cosh(1)])


def test_a_cable_charges_as_its_cosine_series_says():
    cable = Cable(n=50)
    trace = simulate(cable, 10 * pA, 0.3, record=[("v", 49)], record_every=5 * ms)
    modes = np.arange(2000)[:, None] * np.pi
    speeds = 1 + modes**2  # the cable is one length constant long
    weights = np.where(modes, 2, 1) * np.cos(modes * cable.positions[49] / cable.length) / speeds
    series = (weights * -np.expm1(-speeds * trace.t / (cable.r_m * cable.c_m))).sum(axis=0)
    resistance = cable.r_m / (np.pi * cable.diameter * cable.length)
    assert trace["v", 49] - cable.e_l == approx(10 * pA * resistance * series, abs=1e-3 * mV)


@pytest.mark.parametrize("daughters", [2, 3])
def test_a_tree_that_obeys_ralls_rule_is_one_cable(daughters):
    thinner = daughters ** (-2 / 3)
    branches = [Branch("trunk", 500 * um, 2 * um, n=10)]
    for i in range(daughters):
        branches.append(Branch(f"b{i}", 500 * um * thinner**0.5, 2 * um * thinner, "trunk", n=10))
    tree = simulate(Tree(branches=branches), 20 * pA, 0.02, record=[("v", "b1_9")])
    cable = simulate(Cable(n=20), 20 * pA, 0.02, record=[("v", 19)])
    assert tree.v == approx(cable.v, rel=1e-9)
    assert tree["v", "b1_9"] == approx(cable["v", 19], rel=1e-9)


def test_transfer_between_two_points_of_a_tree_is_the_same_both_ways():
    there = simulate(Tree(), {"left_9": 10 * pA}, 0.02, record=[("v", "trunk_1")])
    back = simulate(Tree(), {"trunk_1": 10 * pA}, 0.02, record=[("v", "left_9")])
    assert np.ptp(back["v", "left_9"]) > 1 * mV
    assert there["v", "trunk_1"] == approx(back["v", "left_9"], rel=1e-9)


def test_the_steady_i_v_curve_of_a_fine_cable_is_its_input_conductance():
    cable, v = Cable(n=1000), np.linspace(-100, 0, 101) * mV
    exact = (v - cable.e_l) / theory.cable_input_resistance(cable)
    assert steady_current(cable, v) / pA == approx(exact / pA, rel=1e-3, abs=1e-6)
