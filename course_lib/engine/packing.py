"""Turn circuits into the plain arrays that the kernel reads."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from course_lib.channels import Gate
from course_lib.engine.circuit import Circuit, State
from course_lib.engine.conductance_kernel import Cells, Integers, Wiring
from course_lib.engine.lanes import Rows
from course_lib.engine.tables import INTERVALS, table_of


def integers(values: Any, *shape: int) -> Integers:
    return np.array(values, dtype=np.uint32).reshape(-1, *shape)


def pack_wiring(circuit: Circuit, dt: float) -> Wiring:
    """Number the parts of a circuit, and tabulate its gates for this step."""
    tables: dict[tuple[Gate, float], int] = {}
    probes: dict[tuple[int, bool], int] = {}
    gates = []
    for part, gate in circuit.gates:
        typical = part.pool.typical if part.pool and gate.calcium else 0.0
        table = tables.setdefault((gate, typical), len(tables))
        source = circuit.rows["calcium" if gate.calcium else "v", part.name]
        probe = probes.setdefault((source, gate.is_instant), len(probes))
        gates.append((circuit.rows[gate.name, part.name], table * 4 * INTERVALS, probe, gate.power))
    rows, first_pool = circuit.rows, len(circuit.parts)
    carriers = [
        (i, rows["v", part.name], rows["calcium", part.name] - first_pool)
        for i, (part, channel) in enumerate(circuit.channels)
        if channel.carries_calcium
    ]
    return Wiring(
        parent=integers(circuit.parents),
        first_channel=integers(np.cumsum([0, *(len(p.ion_channels) for p in circuit.parts)])),
        first_gate=integers(np.cumsum([0, *(len(c.gates) for _, c in circuit.channels)])),
        gates=integers(gates, 4),
        probes=integers(list(probes), 2),
        carriers=integers(carriers, 3),
        typical=np.array([part.pool.typical for part in circuit.parts if part.pool], dtype=float),
        table=np.array([table_of(gate, dt, c) for gate, c in tables], dtype=np.float32).ravel(),
    )


def pack_cells(wiring: Wiring, starts: Sequence[State], dt: float) -> Cells:
    """Give each start, with its cell's parameters, a lane."""
    width = len(starts)
    is_one_cell = all(start is starts[0] for start in starts)
    lanes = [_column(start, dt) for start in (starts[:1] if is_one_cell else starts)]
    packed = {
        name: Rows(len(values), width, np.array([lane[name] for lane in lanes]).T)
        for name, values in lanes[0].items()
    }
    return Cells(
        **packed,
        g_open=Rows(len(wiring.first_gate), width),
        system=Rows(2 * len(wiring.parent), width),
        whole=Rows(len(wiring.probes), width),
        fraction=Rows(len(wiring.probes), width),
    )


def _column(start: State, dt: float) -> dict[str, Any]:
    circuit = start.circuit
    capacity = np.array([2 * part.c / dt for part in circuit.parts])
    link = np.array([0.0, *(part.g_link for part in circuit.parts[1:])])
    pools = [part.pool for part in circuit.parts if part.pool]
    change = np.zeros(len(circuit.parts) + len(pools))
    change[: len(start.last_changes)] = start.last_changes * (dt / start.dt)
    return {
        "state": start.numbers,
        "change": change,
        "capacity": capacity,
        "passive": capacity + link + np.bincount(circuit.parents, link, len(link)),
        "link": link,
        "g_max": [channel.g for _, channel in circuit.channels],
        "reversal": [channel.e for _, channel in circuit.channels],
        "pool_loss": [dt / (pool.tau + dt / 2) for pool in pools],
        "pool_gain": [pool.gain * pool.tau * dt / (pool.tau + dt / 2) for pool in pools],
    }
