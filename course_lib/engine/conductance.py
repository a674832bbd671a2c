"""Run conductance-based cells: sort them into blocks, and feed the kernel a chunk at a time."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from course_lib.engine import recording
from course_lib.engine.circuit import State
from course_lib.engine.conductance_kernel import Chunk, Detector, Wiring, advance
from course_lib.engine.inputs import Inputs
from course_lib.engine.lanes import Rows
from course_lib.engine.packing import integers, pack_cells, pack_wiring
from course_lib.engine.start import first_states
from course_lib.engine.tables import V_LIMIT
from course_lib.protocol import Plan, Run
from course_lib.results import Trace
from course_lib.validation import Array, require_memory

LANES = 32  # cells in a block
FEWEST = 3  # fewer cells than this are quicker one at a time
CHUNK_NUMBERS = 1 << 21  # the most that a chunk's inputs or samples may hold


def integrate(runs: Sequence[Run], plan: Plan) -> list[Trace]:
    """Simulate every run. Cells of one structure share their tables and run side by side."""
    groups: dict[Any, list[int]] = {}
    cells = {id(run.cell): run.cell for run in runs}
    group_of = {key: groups.setdefault(cell.circuit.structure, []) for key, cell in cells.items()}
    for i, run in enumerate(runs):
        group_of[id(run.cell)].append(i)
    traces: dict[int, Trace] = {}
    known: dict[int, State] = {}

    def run_block(job: tuple[list[int], Wiring | None]) -> None:
        block = [runs[i] for i in job[0]]
        wiring = job[1] or pack_wiring(block[0].cell.circuit, plan.dt)
        starts = first_states(block, plan, known)
        traces.update(zip(job[0], Block(wiring, block, starts, plan).run(), strict=True))

    jobs = []
    for group in groups.values():
        circuit = runs[group[0]].cell.circuit
        arrays = 2 * len(recording.needed(circuit, plan)) * len(runs)
        require_memory(arrays * plan.samples, "Record less, or thin it with record_every.")
        shared = pack_wiring(circuit, plan.dt) if len(group) > LANES else None
        for block in (group[i : i + LANES] for i in range(0, len(group), LANES)):
            jobs += [(block, shared)] if len(block) >= FEWEST else [([i], shared) for i in block]
    if len(cells) == 1 < len(runs):  # or every thread would begin by finding the same start
        first_states(runs[:1], plan, known)
    plan.workers.map(run_block, jobs)
    return [traces[i] for i in range(len(runs))]


class Block:
    """One cell, or up to `LANES` cells of one structure. Spare lanes repeat the last cell."""

    def __init__(self, wiring: Wiring, runs: list[Run], starts: list[State], plan: Plan) -> None:
        self.wiring, self.runs, self.plan = wiring, runs, plan
        self.width = LANES if len(runs) > 1 else 1
        self.inputs = Inputs(runs, starts, plan)
        spare = self.width - len(runs)
        self.starts = starts + starts[-1:] * spare
        self.cells = pack_cells(wiring, self.starts, plan.dt)
        self.criteria = np.array([run.cell.spike_criterion for run in runs + runs[-1:] * spare])
        self.circuit = circuit = self.starts[0].circuit
        self.needed = recording.needed(circuit, plan)
        in_kernel = len(circuit.rows) - len(circuit.synapses)
        self.watched = [key for key in self.needed if circuit.rows.get(key, in_kernel) < in_kernel]
        self.watched_rows = integers([circuit.rows[key] for key in self.watched])
        self.samples = np.empty((len(runs), len(self.watched), plan.samples))

    def run(self) -> list[Trace]:
        plan, widest = self.plan, max(self.inputs.columns, len(self.watched), 1)
        size = min(max(CHUNK_NUMBERS // (widest * self.width), 64), 1 << 16)
        detector = self._detector(size)
        spikes: list[list[Array]] = [[] for _ in self.runs]
        for first, stop in plan.chunks(size, cells=len(self.runs)):
            chunk = self._chunk(first, stop)
            detector.counts[:] = 0
            done = advance(self.wiring, self.cells, chunk, detector)
            if done < chunk.steps:
                raise self._out_of_range((first + done + 1) * plan.dt)
            for lane, count in enumerate(detector.counts[: len(spikes)].tolist()):
                if count:
                    spikes[lane].append((first + detector.times[:count, lane]) * plan.dt)
            self._keep(chunk, first)
        if self.watched and plan.steps % plan.every == 0:
            self.samples[:, :, -1] = self.cells.state.array[self.watched_rows, : len(self.runs)].T
        t, in_spike = plan.times(), (detector.edges[0] > -V_LIMIT).tolist()
        return [self._trace(lane, t, times, in_spike[lane]) for lane, times in enumerate(spikes)]

    def _detector(self, steps: int) -> Detector:
        state, (threshold, rearm) = self.cells.state.array, self.criteria.T.copy()
        in_spike = (state[0] >= threshold) | [start.in_spike for start in self.starts]
        if self.plan.command:  # a clamped cell has no spikes
            threshold[:], in_spike[:] = V_LIMIT, False
        edges = np.where(in_spike, rearm, -V_LIMIT), np.where(in_spike, V_LIMIT, threshold)
        window, change = Rows(2, self.width, edges), self.cells.change.array
        counts, times = np.zeros(self.width, np.int64), np.empty((steps // 2 + 1, self.width))
        return Detector(threshold, rearm, window, window.array, state, change, counts, times)

    def _chunk(self, first: int, stop: int) -> Chunk:
        changes, inputs = self.inputs.table(first, stop, self.width)
        due = range(-first % self.plan.every, stop - first, self.plan.every)
        return Chunk(
            steps=stop - first,
            changes=changes,
            inputs=inputs,
            targets=self.inputs.targets,
            is_clamped=bool(self.plan.command),
            watched=self.watched_rows,
            watches_gates=bool((self.watched_rows >= len(self.cells.change.array)).any()),
            first_sample=due.start if self.watched else -1,
            every=due.step,
            samples=Rows(len(due) * len(self.watched), self.width),
        )

    def _keep(self, chunk: Chunk, first: int) -> None:
        if self.watched:
            samples = chunk.samples.array.reshape(-1, len(self.watched), self.width)
            offset = (first + chunk.first_sample) // chunk.every
            self.samples[:, :, offset : offset + len(samples)] = samples.T[: len(self.runs)]

    def _trace(self, lane: int, t: Array, spikes: list[Array], in_spike: bool) -> Trace:
        plan, start = self.plan, self.starts[lane]
        circuit, numbers = start.circuit, self.cells.state.array[:, lane].copy()
        samples = {key: self.samples[lane, i] for i, key in enumerate(self.watched)}
        for part, synapse in circuit.synapses:
            key = f"G_{synapse.name}", part.name
            numbers[circuit.rows[key]] = synapse.conductance(plan.steps * plan.dt, start[key])
            if key in self.needed:
                samples[key] = synapse.conductance(t, start[key])
        for name, place in self.needed:
            if name == "current":
                drive = self.inputs.drives[lane].get(circuit.rows["v", place])
                samples[name, place] = drive.at(plan.sampled_steps()) if drive else 0 * t
        end = State(circuit, numbers, plan.dt, self.cells.change.array[:, lane].copy(), in_spike)
        spike_times = np.concatenate(spikes) if spikes else np.zeros(0)
        return Trace(t, spike_times, recording.recording(circuit, plan, samples), end)

    def _out_of_range(self, time: float) -> ValueError:
        voltages = self.cells.state.array[: len(self.circuit.parts)]
        row, lane = np.argwhere(~((voltages >= -V_LIMIT) & (voltages < V_LIMIT)))[0]
        return ValueError(
            f"{self.runs[lane].label}At t = {time:g} s the voltage of compartment "
            f"{self.circuit.parts[row].name!r} reached {voltages[row, lane] * 1e3:.0f} mV, outside "
            f"the ±{V_LIMIT * 1e3:.0f} mV that the simulator covers. Use a smaller current or a "
            "smaller dt, and check the units of the parameters."
        )
