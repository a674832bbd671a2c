import math

import numpy as np
import pytest

from course_lib import Gate, analysis, models, simulate, stimuli, sweep, theory
from course_lib.models import AELIF, LIF, HodgkinHuxley

MISTAKES = {
    "e_l=-70 .* -70e-3": lambda: LIF(e_l=-70),
    "c=-1e-10 must be positive": lambda: LIF(c=-1e-10),
    "c=100 .* farads": lambda: LIF(c=100),
    "g_l is nan": lambda: LIF(g_l=np.nan),
    "t_ref=2 .* 2e-3": lambda: LIF(t_ref=2),
    "v_th must be one number": lambda: LIF(v_th="-50 mV"),
    "v_reset=-0.04 must lie below v_th": lambda: LIF(v_reset=-0.04),
    "give th_max": lambda: LIF(v_reset=None),
    "dt=-0.0001 must be positive": lambda: simulate(LIF(), dt=-1e-4),
    "dt=0.1 .* 1e-4": lambda: simulate(LIF(), dt=0.1),
    "shorter than one step": lambda: simulate(LIF(), duration=1e-6),
    "current=200 .* amperes": lambda: simulate(LIF(), 200),
    "current is nan": lambda: simulate(LIF(), np.r_[np.zeros(9_999), np.nan]),
    r"shape \(7,\), but the run has 10000 steps": lambda: simulate(LIF(), np.zeros(7)),
    "GB of memory.* Shorten duration": lambda: simulate(LIF(), duration=1e6, dt=1e-7),
    "with brackets": lambda: simulate(LIF),
    "Cannot record 'm'.* i_sra": lambda: simulate(LIF(), record="m"),
    "Cannot inject into 'dendrite'": lambda: simulate(LIF(), {"dendrite": 1e-10}),
    "v=-65 .* volts": lambda: simulate(LIF(), start=-65),
    "runs away": lambda: simulate(AELIF(a=-1e-7), -1e-10, duration=20),
    r"record=\['g'\]": lambda: simulate(LIF())["g"],
    "Nothing to sweep": lambda: sweep(LIF(), []),
    "LIF has no 'gl'": lambda: sweep(LIF(), 0.0, over={"gl": [1e-8]}),
    "LIF has no 'V_th'. It has: c, g_l, e_l, v_th": lambda: LIF(V_th=-0.05),
    "no 't_clamp'. Use t_ref": lambda: AELIF(t_clamp=2e-3),
    "no 'r'. Use g_l=1 / r": lambda: LIF().replace(r=1e8),
    "HodgkinHuxley has no 'gNa'. It has: c, g_l, g_na": lambda: HodgkinHuxley(gNa=1e-5),
    "over must be a mapping": lambda: sweep(LIF(), [0.0], over=["c"]),
    r"1e\+13 steps": lambda: sweep(LIF(), [0.0], duration=1e9),
    "starts at 100 s, but the run ends at 0.5": lambda: simulate(
        LIF(), stimuli.Step(3e-10, 100, 200), 0.5
    ),
    "tau_th=2 .* 10 \\* ms": lambda: LIF(tau_th=2),
    "tau_syn=10 .* seconds": lambda: models.ConductanceSynapse(tau_syn=10),
    "tau_ca=50 .* seconds": lambda: models.PinskyRinzel(tau_ca=50),
    "current cannot be None": lambda: simulate(LIF(), None),
    "function of time": lambda: simulate(LIF(), np.sin),
    "not a tuple": lambda: tuple(simulate(LIF())),
    "seed must be a whole number": lambda: simulate(LIF(), seed=0.5),
    "one by one": lambda: HodgkinHuxley().block(["Na", "K"]),
    "'w' overflows.* np.exp": lambda: Gate("w", steady=lambda v: math.exp(v / 1e-4)).steady([0.2]),
    "formula is for a cell such as models.LIF": lambda: theory.lif_rate(HodgkinHuxley(), 0.0),
    "comes before start": lambda: stimuli.Step(1e-10, 0.3, 0.1),
    "kelvin": lambda: theory.nernst_potential(inside=150, outside=6, temperature=37),
    "inside=0 must be positive": lambda: theory.nernst_potential(inside=0, outside=6),
    "no closed-form rate": lambda: theory.lif_rate(AELIF(), 3e-10),
    "rising order": lambda: analysis.intervals([0.2, 0.1]),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_the_error_says_what_to_change(message):
    with pytest.raises((ValueError, TypeError, KeyError), match=message):
        MISTAKES[message]()


def test_a_run_may_end_before_its_stimulus_starts():
    assert not simulate(LIF(), stimuli.Step(1e-9, start=2.0), duration=0.5).spike_times.size
