"""Time Brian2's C++ standalone mode. Converged spikes come in on stdin, and timings go out."""

import json
import sys
import tempfile
from collections.abc import Callable

import brian2 as b2
import numpy as np
from tasks import CURRENTS, DURATIONS, SQUID_REST, STEPS, Judge, Spikes

# Plain numbers in SI units, and exp in place of exprel, which is the form that compiles best.
SQUID = """
dv/dt = (3e-8*(-0.06-v) + 12e-6*m**3*h*(0.045-v) + 3.6e-6*n**4*(-0.082-v) + I)/1e-10/second : 1
dm/dt = (1e5*(v+0.045)/(1-exp(-100*(v+0.045)))*(1-m) - 4000*exp(-(v+0.07)/0.018)*m)/second : 1
dh/dt = (70*exp(-50*(v+0.07))*(1-h) - 1000/(1+exp(-100*(v+0.04)))*h)/second : 1
dn/dt = (1e4*(v+0.06)/(1-exp(-100*(v+0.06)))*(1-n) - 125*exp(-12.5*(v+0.07))*n)/second : 1
I : 1 (constant)
"""
BURSTER = """
dv/dt = (5e-9*(-0.06-v) + 3e-6*m**2*h*(0.06-v) + 2e-6*n**2*(-0.075-v) + 6e-8*(u-v))/1e-10/second : 1
du/dt = (5e-9*(-0.06-u) + ica + gk*(-0.075-u) + 3e-8*(v-u))/1e-10/second : 1
ica = 2e-6*s**2*(0.08-u) : 1
gk = 2.5e-6*c*clip(4000*ca, 0, 1) + 4e-8*q : 1
dca/dt = (2.5e6*ica - ca/0.05)/second : 1
am = 320e3*(v+0.0469)/(1-exp(-250*(v+0.0469))) : 1
dm/dt = (am*(1-m) - 280e3*(v+0.0199)/(exp(200*(v+0.0199))-1)*m)/second : 1
dh/dt = (128*exp(-(v+0.043)/0.018)*(1-h) - 4000/(1+exp(-200*(v+0.02)))*h)/second : 1
dn/dt = (16e3*(v+0.0249)/(1-exp(-200*(v+0.0249)))*(1-n) - 250*exp(-25*(v+0.04))*n)/second : 1
ds/dt = (1600/(1+exp(-72*(u-0.005)))*(1-s) - 2e4*(u+0.0089)/(exp(200*(u+0.0089))-1)*s)/second : 1
c_inf = int(u > -0.01) + int(u <= -0.01)*exp((u+0.05)/0.011)/37.95 : 1
dc/dt = 2000*exp(-(u+0.0535)/0.027)*(c_inf-c)/second : 1
dq/dt = (clip(20000*ca, 0, 20)*(1-q) - 4*q)/second : 1
"""


def prepare(task: str, method: str, dt: float, folder: str) -> Callable[[], tuple[Spikes, float]]:
    """Compile a program, and return a function that runs it. Only its main loop is timed."""
    b2.device.reinit()
    b2.set_device("cpp_standalone", build_on_run=False)
    b2.defaultclock.dt = dt * b2.second
    size, equations, threshold, start = {
        "squid": (len(CURRENTS), SQUID, 0.0, SQUID_REST | {"I": CURRENTS}),
        "burster": (1, BURSTER, -0.01, {"v": -0.06, "u": -0.06}),
    }[task]
    options = {"threshold": f"v > {threshold}", "refractory": "v > -0.03", "name": "cells"}
    cells = b2.NeuronGroup(size, equations, method=method, **options)
    cells.set_states(start, units=False)
    monitor = b2.SpikeMonitor(cells, name="spikes")
    b2.Network(cells, monitor, name="network").run(DURATIONS[task] * b2.second)
    b2.device.build(directory=f"{folder}/{task}", run=False)

    def run() -> tuple[Spikes, float]:
        b2.device.run(with_output=False)
        # A spike is stamped with the start of its step; the middle is the better estimate.
        cell, times = np.asarray(monitor.i), np.asarray(monitor.t_) + dt / 2
        return [times[cell == i] for i in range(size)], b2.device._last_run_time

    return run


def main() -> None:
    b2.BrianLogger.log_level_error()
    b2.prefs.devices.cpp_standalone.extra_make_args_unix = ["-j2"]
    judges = {task: Judge(task, spikes) for task, spikes in json.load(sys.stdin).items()}
    with tempfile.TemporaryDirectory() as folder:
        run = prepare("squid", "euler", 1e-5, folder)
        timings = {"same step": judges["squid"].time("Euler, 10 µs", run, 5)}
        for task, judge in judges.items():
            best = None
            for method in "rk4", "rk2":
                candidates = (
                    (f"{method.upper()}, {dt * 1e6:g} µs", prepare(task, method, dt, folder))
                    for dt in STEPS[2:]  # explicit methods diverge at the longest steps
                )
                best = timings[task] = judge.first_accurate(candidates, 3, best)
    print(json.dumps({"name": f"Brian2 {b2.__version__}, C++ standalone", "timings": timings}))


if __name__ == "__main__":
    main()
