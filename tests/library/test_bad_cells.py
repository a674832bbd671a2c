import numpy as np
import pytest

from course_lib import (
    Channel,
    Compartment,
    Gate,
    Synapse,
    analysis,
    models,
    simulate,
    steady_current,
    steady_state,
    sweep,
    theory,
    voltage_clamp,
)
from course_lib.stimuli import Step

SQUID, BURSTER, PYRAMID = models.HodgkinHuxley(), models.PinskyRinzel(), models.TraubCA3()


def with_gate(**curves):
    return simulate(SQUID.add(Channel("X", 1e-9, 0.0, [Gate("x", **curves)])), duration=0.01)


def part(name, parent=None):
    return Compartment(name, 1e-10, [], parent=parent)


MISTAKES = {
    "e_na=45 .* -70e-3": lambda: models.HodgkinHuxley(e_na=45),
    "g_na=12 .* siemens": lambda: models.HodgkinHuxley(g_na=12),
    "g_a is nan": lambda: models.ConnorStevens(g_a=np.nan),
    "g_t=-1e-09 must not be negative": lambda: models.ThalamicRelay(g_t=-1e-9),
    "g_na=1.2e-05 .* S/m²": lambda: models.MolluscanBurster(g_na=12e-6),
    "a_s=1 is a fraction": lambda: models.PinskyRinzel(a_s=1),
    "dendrites=2.5 must be a whole number": lambda: models.PinskyRinzel(dendrites=2.5),
    "diameter=2 .* 20e-6": lambda: models.Cable(diameter=2),
    "r_a=100 .* 1 Ω m": lambda: models.Cable(r_a=100),
    "c_m=1 .* 0.01 F/m²": lambda: models.TraubCA3(c_m=1),
    "'spline' or 'linear'": lambda: models.MolluscanBurster(interpolation="cubic"),
    "spike_times is nan": lambda: models.ConductanceSynapse(spike_times=[np.nan]),
    "tau=0 must be positive": lambda: Synapse("s", 1e-9, 0.0, 0.0, [0.01]),
    "no channel 'na' .* Na, K": lambda: SQUID.block("na"),
    "no channel 'Ca' here": lambda: BURSTER.block("Ca", at="soma"),
    "Na=-1 must not be negative": lambda: SQUID.scale(Na=-1),
    "no gate 'x'": lambda: SQUID.shift("x", 0.01),
    "shift=-10 .* -10e-3": lambda: SQUID.shift("m", -10),
    "follows calcium": lambda: PYRAMID.shift("q", 0.01),
    "'m' is already taken": lambda: SQUID.add(Channel("X", 0, 0, [Gate("m", steady=1)])),
    "no calcium pool": lambda: with_gate(steady=lambda c: c, calcium=True),
    "needs alpha and beta": lambda: Gate("x", alpha=np.exp, tau=0.1),
    "tau of gate 'x'.* 200 ms": lambda: Gate("x", steady=np.exp, tau=100),
    "gate 'x' has steady state nan": lambda: with_gate(steady=np.sqrt, tau=0.1),
    "gate 'x' .* time constant -": lambda: with_gate(steady=0.5, tau=lambda v: v),
    "'m' is instant": lambda: models.ThalamicRelay().gates["m"].alpha(0.0),
    "v=-70 .* volts": lambda: SQUID.gates["m"].steady([-70, 0]),
    "list of Gate objects": lambda: Channel("X", 1e-9, 0.0, [np.exp]),
    "must have no parent; 2 do": lambda: models.Cell([part("a"), part("b")]),
    "parent 'c' does not exist": lambda: models.Cell([part("a"), part("b", "c")]),
    "not joined to the soma": lambda: models.Cell([part("a"), part("b", "c"), part("c", "b")]),
    "same name": lambda: models.Cell([part("a"), part("a", "a")]),
    "grows from 'x'": lambda: models.Tree(branches=[models.Branch("a", 1e-4, 1e-6, "x")]),
    "no compartment 20.* 18, 19": lambda: simulate(PYRAMID, {20: 1e-10}),
    "are one compartment": lambda: simulate(PYRAMID, {9: 1e-10, "soma": 1e-10}),
    "has no 'I_Ca'.* I_Na": lambda: simulate(SQUID, record="I_Ca"),
    "'dendrite' has no 'm'": lambda: simulate(BURSTER, record=[("m", "dendrite")]),
    r"record=\[\('v', 14\)\]": lambda: simulate(PYRAMID, duration=1e-3)["v", 14],
    "record must be a list": lambda: simulate(PYRAMID, record=["v", 14]),
    "record_every=10 exceeds": lambda: simulate(SQUID, record_every=10),
    "GB of memory": lambda: simulate(PYRAMID, duration=2e3, dt=5e-6, record=[("I_Na", "all")]),
    "starting v=-65 .* volts": lambda: simulate(SQUID, start=-65),
    "h=60 is a gate's value": lambda: simulate(SQUID, start={"h": 60}),
    "Cannot start from 'I_Na'": lambda: simulate(SQUID, start={"I_Na": 0}),
    "has no 'V'": lambda: simulate(SQUID, start={"V": -0.06}),
    "'soma' reached -30. mV, outside": lambda: simulate(SQUID, -1e-8),
    "compartment 19 reached": lambda: simulate(PYRAMID, {19: 1e-7}),
    r"run \[40\] of the sweep.* reached": lambda: sweep(SQUID, [0] * 40 + [-1e-8] + [0] * 9),
    "separately": lambda: sweep([SQUID, models.LIF()]),
    "list of currents or of parameter values is empty": lambda: sweep([]),
    "threads=0 must be positive": lambda: sweep(SQUID, [0.0], threads=0),
    "command=-60 .* volts": lambda: voltage_clamp(SQUID, {0: -60}),
    "command must lie within": lambda: voltage_clamp(SQUID, 0.5),
    "must begin at 0 and lie within": lambda: voltage_clamp(SQUID, {0: -0.07, 5: 0.0}, 0.03),
    "A stimulus is a current": lambda: voltage_clamp(SQUID, Step(1e-10)),
    "needs a conductance-based cell": lambda: voltage_clamp(models.LIF(), -0.06),
    "no steady state": lambda: steady_state(SQUID, -1e-7),
    "v=-100 .* volts": lambda: steady_current(SQUID, [-100, 0]),
    "gap=0 must be positive": lambda: analysis.bursts([0.1], gap=0),
    "x is in metres": lambda: theory.cable_attenuation(models.Cable(), 500),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_the_error_says_what_to_change(message):
    with pytest.raises((ValueError, TypeError, KeyError), match=message):
        MISTAKES[message]()
