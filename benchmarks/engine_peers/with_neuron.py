"""Time NEURON. Converged spikes come in on stdin, and timings go out."""

import json
import math
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import neuron
from neuron import h
from tasks import CURRENTS, DURATIONS, SQUID_REST, STEPS, Judge, Spikes, Timing

SHIFT = 5.0  # NEURON's built-in squid axon is ours, moved up by this many mV
TOLERANCES = [10 ** (-exponent / 2) for exponent in range(4, 17)]


def section(fraction: float, mechanism: str) -> Any:
    """A cylinder with this fraction of 0.01 mm², which is 100 pF."""
    part = h.Section()
    part.L = part.diam = math.sqrt(fraction * 1e4 / math.pi)
    part.insert(mechanism)
    return part


def squid(current: float) -> tuple[Any, ...]:
    soma = section(1, "hh")
    soma.el_hh, soma.ena, soma.ek = -60 + SHIFT, 45 + SHIFT, -82 + SHIFT
    electrode = h.IClamp(soma(0.5))
    electrode.dur, electrode.amp = 1e9, current * 1e9
    return soma, electrode


def burster() -> tuple[Any, ...]:
    soma, dendrite = section(1 / 3, "pr_soma"), section(2 / 3, "pr_dendrite")
    dendrite.connect(soma(0.5))
    dendrite.Ra *= 50 / dendrite(0.5).ri()  # 50 MΩ is the link's 20 nS
    return soma, dendrite


class Network:
    """The cells of a task, each with a spike detector."""

    def __init__(self, task: str) -> None:
        is_squid, self.duration = task == "squid", DURATIONS[task]
        self.cells = [squid(current) for current in CURRENTS] if is_squid else [burster()]
        self.start = SQUID_REST["v"] * 1e3 + SHIFT if is_squid else -60
        self.spikes = [h.Vector() for _ in self.cells]
        self.detectors = [h.NetCon(soma(0.5)._ref_v, None, sec=soma) for soma, _ in self.cells]
        for detector, times in zip(self.detectors, self.spikes, strict=True):
            detector.threshold = SHIFT if is_squid else -10
            detector.record(times)

    def run(self, dt: float = 0, atol: float = 0, tables: bool = False) -> tuple[Spikes, float]:
        """Run at a fixed `dt` or, given `atol`, adaptively. Only the stepping is timed."""
        solver, context = h.CVode(), h.ParallelContext()
        h.usetable_hh, h.secondorder = tables, 2 if dt else 0
        solver.active(bool(atol))
        solver.use_local_dt(bool(atol) and len(self.cells) > 1)
        if atol:
            solver.atol(atol)
            solver.condition_order(2)
        else:
            h.dt = dt * 1e3
        context.set_maxstep(10)
        h.finitialize(self.start)
        started = time.process_time()
        context.psolve(self.duration * 1e3)
        seconds = time.process_time() - started
        # A spike is stamped with the end of its step; the middle is the better estimate.
        return [times.as_numpy() / 1e3 - dt / 2 for times in self.spikes], seconds


def quickest(network: Network, judge: Judge) -> Timing:
    adaptive = [(f"CVODE, atol {x:.0e}", partial(network.run, atol=x)) for x in TOLERANCES]
    best = judge.first_accurate(adaptive, 3)
    for tables in (False, True) if len(network.cells) > 1 else (False,):
        name = "Crank-Nicolson, rate tables" if tables else "Crank-Nicolson"
        fixed = [
            (f"{name}, {dt * 1e6:g} µs", partial(network.run, dt, tables=tables)) for dt in STEPS
        ]
        best = judge.first_accurate(fixed, 3, best)
    return best


def main() -> None:
    judges = {task: Judge(task, spikes) for task, spikes in json.load(sys.stdin).items()}
    with tempfile.TemporaryDirectory() as folder:
        command = [Path(sys.executable).with_name("nrnivmodl"), Path(__file__).parent]
        subprocess.run(
            command, cwd=folder, check=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        neuron.load_mechanisms(folder)
    network = Network("squid")
    run = partial(network.run, 1e-5, tables=True)
    timings = {"same step": judges["squid"].time("Crank-Nicolson, rate tables, 10 µs", run, 3)}
    timings["squid"] = quickest(network, judges["squid"])
    del network, run
    timings["burster"] = quickest(Network("burster"), judges["burster"])
    print(json.dumps({"name": f"NEURON {neuron.__version__}", "timings": timings}))


if __name__ == "__main__":
    main()
