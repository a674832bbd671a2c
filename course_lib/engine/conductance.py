"""Run conductance-based cells: sort them into blocks, and feed the kernel a chunk at a time."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from course_lib.engine import recording
from course_lib.engine.circuit import Circuit, State
from course_lib.engine.conductance_kernel import Chunk, Detector, Wiring, run_steps
from course_lib.engine.lanes import Rows
from course_lib.engine.packing import integers, pack_cells, pack_wiring
from course_lib.engine.steady import initial_state, is_for_one_compartment, steady_state
from course_lib.engine.tables import V_LIMIT
from course_lib.protocol import Drive, Plan, Run
from course_lib.results import Trace
from course_lib.validation import Array, require_memory

LANES = 32  # cells in a block
FEWEST = 3  # fewer cells than this are quicker one at a time
CHUNK_NUMBERS = 1 << 20  # the most that a chunk's inputs or samples may hold


def integrate(runs: Sequence[Run], plan: Plan) -> list[Trace]:
    """Simulate every run. Cells of one structure share their tables and run side by side."""
    starts: dict[int, State] = {}
    group_of: dict[int, list[int]] = {}
    groups: dict[Any, list[int]] = {}
    for i, run in enumerate(runs):
        if id(run.cell) not in starts:  # all the runs of a call have the same `start`
            starts[id(run.cell)] = _start(run, plan)
            group_of[id(run.cell)] = groups.setdefault(run.cell.circuit.structure, [])
        group_of[id(run.cell)].append(i)
    jobs = []
    for group in groups.values():
        circuit = runs[group[0]].cell.circuit
        arrays = 2 * len(recording.needed(circuit, plan)) * len(runs)
        require_memory(arrays * plan.samples, "Record less, or thin it with record_every.")
        wiring = pack_wiring(circuit, plan.dt) if len(group) > LANES else None
        for block in (group[i : i + LANES] for i in range(0, len(group), LANES)):
            jobs += [(wiring, block)] if len(block) >= FEWEST else [(wiring, [i]) for i in block]

    def run_block(job: tuple[Wiring | None, list[int]]) -> list[Trace]:
        block = [runs[i] for i in job[1]]
        wiring = job[0] or pack_wiring(block[0].cell.circuit, plan.dt)
        return Block(wiring, block, [starts[id(run.cell)] for run in block], plan).run()

    traces = {}
    for (_, numbers), results in zip(jobs, plan.workers.map(run_block, jobs), strict=True):
        traces.update(zip(numbers, results, strict=True))
    return [traces[i] for i in range(len(runs))]


def _start(run: Run, plan: Plan) -> State:
    circuit: Circuit = run.cell.circuit
    if "v" in run.start or ("v", "all") in run.start:
        return initial_state(circuit, run.start)
    no_current = np.zeros(len(circuit.parts))
    if plan.command:
        usual: Any = steady_state(circuit, no_current, held=plan.command.values(0, 1)[0])
    else:
        usual = run.cell.default_start() or steady_state(circuit, no_current)
    if run.start:
        usual = initial_state(circuit, usual)
        replaced = {
            key if isinstance(key, str) else key[0]
            for key in run.start
            if not is_for_one_compartment(key)
        }
        if "gates" in replaced:
            replaced |= {gate.name for _, gate in circuit.gates}
        kept = [key for key in circuit.rows if key[0] not in replaced]
        usual = {**{key: usual[key] for key in kept}, **run.start}
    return initial_state(circuit, usual)


class Block:
    """Up to `LANES` cells of one structure. Spare lanes repeat the last cell."""

    def __init__(self, wiring: Wiring, runs: list[Run], starts: list[State], plan: Plan) -> None:
        self.wiring, self.runs, self.starts, self.plan = wiring, runs, starts, plan
        self.circuit = circuit = starts[0].circuit
        self.width = LANES if len(runs) >= FEWEST else 1
        self.lanes = np.minimum(np.arange(self.width), len(runs) - 1)
        self.cells = pack_cells(wiring, [starts[i] for i in self.lanes], plan.dt)
        self.drives = [_drives_by_row(circuit, run) for run in runs]
        synaptic = {circuit.rows["v", part.name] for part, _ in circuit.synapses}
        driven = synaptic.union(*self.drives)
        self.targets = sorted([2 * row for row in synaptic] + [2 * row + 1 for row in driven])
        self.needed = list(
            dict.fromkeys(v for c in {s.circuit for s in starts} for v in recording.needed(c, plan))
        )
        in_kernel = len(circuit.rows) - len(circuit.synapses)
        self.watched = [v for v in self.needed if circuit.rows.get(v, in_kernel) < in_kernel]
        self.samples = np.empty((len(runs), len(self.watched), plan.samples))

    def run(self) -> list[Trace]:
        plan, widest = self.plan, max(len(self.targets) + 1, len(self.watched))
        is_steady = self._inputs_are_constant() and not self.watched
        size = (
            1 << 15 if is_steady else max(min(CHUNK_NUMBERS // (widest * self.width), 1 << 15), 64)
        )
        detector = self._detector(size)
        spikes: list[list[Array]] = [[] for _ in self.runs]
        for first, stop in plan.chunks(size, cells=len(self.runs)):
            chunk = self._chunk(first, stop)
            detector.counts[:] = 0
            done = run_steps(self.wiring, self.cells, chunk, detector)
            if done < chunk.steps:
                raise self._out_of_range((first + done + 1) * plan.dt)
            for lane in np.flatnonzero(detector.counts[: len(self.runs)]):
                spikes[lane].append(
                    (first + detector.times[lane, : detector.counts[lane]]) * plan.dt
                )
            self._keep(chunk, first)
        if self.watched and plan.steps % plan.every == 0:
            rows = [self.circuit.rows[variable] for variable in self.watched]
            self.samples[:, :, -1] = self.cells.state.array[rows, : len(self.runs)].T
        t = plan.times()
        return [self._trace(lane, t, times, detector) for lane, times in enumerate(spikes)]

    def _detector(self, steps: int) -> Detector:
        threshold, rearm = np.array(
            [self.runs[i].cell.spike_criterion for i in self.lanes]
        ).T.copy()
        if self.plan.command:
            threshold[:] = V_LIMIT
        state = self.cells.state.array
        in_spike = (state[0] >= threshold) | [bool(self.starts[i].in_spike) for i in self.lanes]
        in_spike &= not self.plan.command
        edges = np.where(in_spike, rearm, -V_LIMIT), np.where(in_spike, V_LIMIT, threshold)
        window = Rows(2, self.width, edges)
        counts, times = np.zeros(self.width, np.int64), np.empty((self.width, steps // 2 + 1))
        return Detector(
            threshold, rearm, window, window.array, state, self.cells.change.array, counts, times
        )

    def _inputs_are_constant(self) -> bool:
        drives = [drive for by_row in self.drives for _, drive in by_row.items()]
        drives += [self.plan.command] if self.plan.command else []
        return not self.circuit.synapses and all(drive.is_constant for drive in drives)

    def _chunk(self, first: int, stop: int) -> Chunk:
        plan, columns = self.plan, len(self.targets) + bool(self.plan.command)
        steps = 1 if self._inputs_are_constant() else stop - first
        by_cell = np.zeros((len(self.runs), columns, steps))
        for lane, inputs in enumerate(by_cell):
            self._fill(inputs, lane, first)
        if (by_cell == by_cell[:, :, :1]).all():
            by_cell, steps = by_cell[:, :, :1], 1
        packed = Rows(steps * columns, self.width, by_cell[self.lanes].T.reshape(-1, self.width))
        watched = integers([self.circuit.rows[variable] for variable in self.watched])
        first_sample = -first % plan.every if self.watched else -1
        count = len(range(first_sample, stop - first, plan.every))
        return Chunk(
            steps=stop - first,
            inputs=packed,
            stride=columns if steps > 1 else 0,
            targets=integers(self.targets),
            is_clamped=bool(plan.command),
            watched=watched,
            watches_gates=bool((watched >= len(self.cells.change.array)).any()),
            first_sample=first_sample,
            every=plan.every,
            samples=Rows(count * len(watched), self.width),
        )

    def _fill(self, inputs: Array, lane: int, first: int) -> None:
        """Write one cell's currents, synaptic conductances and command into rows of `inputs`."""
        start, stop = self.starts[lane], first + inputs.shape[1]
        for row, drive in self.drives[lane].items():
            inputs[self.targets.index(2 * row + 1)] = drive.values(first, stop)
        for part, synapse in start.circuit.synapses:
            edges = np.arange(first, stop + 1) * self.plan.dt
            g = synapse.mean_conductance(edges, start[f"G_{synapse.name}", part.name])
            column = self.targets.index(2 * start.circuit.rows["v", part.name])
            inputs[column] += g
            inputs[column + 1] += g * synapse.e
        if self.plan.command:
            inputs[-1] = self.plan.command.values(first, stop)

    def _keep(self, chunk: Chunk, first: int) -> None:
        if self.watched:
            samples = chunk.samples.array.reshape(-1, len(self.watched), self.width)
            offset = (first + chunk.first_sample) // chunk.every
            self.samples[:, :, offset : offset + len(samples)] = samples.T[: len(self.runs)]

    def _trace(self, lane: int, t: Array, spikes: list[Array], detector: Detector) -> Trace:
        plan, start = self.plan, self.starts[lane]
        circuit, numbers = start.circuit, self.cells.state.array[:, lane].copy()
        samples = dict(zip(self.watched, self.samples[lane], strict=True))
        for part, synapse in circuit.synapses:
            key = f"G_{synapse.name}", part.name
            numbers[circuit.rows[key]] = synapse.conductance(plan.steps * plan.dt, start[key])
            if key in self.needed:
                samples[key] = synapse.conductance(t, start[key])
        for name, place in self.needed:
            if name == "current":
                drive = self.drives[lane].get(circuit.rows["v", place])
                samples[name, place] = drive.samples(plan) if drive else np.zeros_like(t)
        changes, in_spike = (
            self.cells.change.array[:, lane].copy(),
            detector.edges[0, lane] > -V_LIMIT,
        )
        end = State(circuit, numbers, plan.dt, changes, bool(in_spike))
        return Trace(
            t, np.concatenate([t[:0], *spikes]), recording.recording(circuit, plan, samples), end
        )

    def _out_of_range(self, time: float) -> ValueError:
        voltages = self.cells.state.array[: len(self.circuit.parts)]
        row, lane = np.argwhere(~((voltages >= -V_LIMIT) & (voltages < V_LIMIT)))[0]
        return ValueError(
            f"{self.runs[lane].label}At t = {time:g} s the voltage of compartment "
            f"{self.circuit.parts[row].name!r} reached {voltages[row, lane] * 1e3:.0f} mV, outside "
            f"the ±{V_LIMIT * 1e3:.0f} mV that the simulator covers. Use a smaller current or a "
            "smaller dt, and check the units of the parameters."
        )


def _drives_by_row(circuit: Circuit, run: Run) -> dict[int, Drive]:
    by_row = {circuit.rows["v", circuit.place(where)]: drive for where, drive in run.drives.items()}
    if len(by_row) < len(run.drives):
        raise ValueError(f"'soma' and {circuit.soma!r} are one compartment: add their currents.")
    return by_row
