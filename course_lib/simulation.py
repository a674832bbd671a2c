"""`simulate` runs one cell once; `sweep` runs many."""

import dataclasses
import itertools
import secrets
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from course_lib.models.base import Model
from course_lib.protocol import Currents, Drive, Plan, Run
from course_lib.results import SweepResult, Trace
from course_lib.stimuli import Stimulus
from course_lib.validation import DURATION, TIME_STEP, require_memory

Start = Trace | Mapping[str, Any] | float | None


def simulate(
    cell: Model,
    current: Currents = 0.0,
    duration: float = 1.0,
    dt: float | None = None,
    *,
    start: Start = None,
    record: str | Iterable[str] = (),
    seed: int | None = None,
) -> Trace:
    """Inject `current` into `cell` for `duration` seconds.

    Args:
        cell: A model, such as `models.LIF()`.
        current: Amperes: a number, an array with one value per step, a stimulus, or a mapping
            from compartment to one of those.
        duration: Seconds.
        dt: The time step. Each model's default is small enough to have converged.
        start: A voltage, a mapping from state variable to value, or an earlier trace to carry on
            from (the clock begins again at 0).
        record: Names of variables to keep besides the voltage.
        seed: Makes a noisy cell repeat exactly.
    """
    plan = _plan(cell, duration, dt, ("v", *_names(record)), runs=1)
    run = Run(cell, _drives(current, plan), _state(start), (_entropy(seed), 0))
    return cell.run_all([run], plan)[0]


def sweep(
    cell: Model,
    currents: Currents | Iterable[Currents] = 0.0,
    duration: float = 1.0,
    dt: float | None = None,
    *,
    over: Mapping[str, Sequence[Any]] | None = None,
    start: Start = None,
    record: str | Iterable[str] = (),
    seed: int | None = None,
) -> SweepResult:
    """Run `cell` once for each of `currents`, keeping only spike times unless told to `record`.

    `over={"g_l": values}` sweeps a parameter as well. The result has one axis for each
    parameter, in order, and then one for the currents if they are a list.
    """
    _require_model(cell)
    over = dict(over or {})
    is_single = isinstance(currents, Stimulus | Mapping) or not np.iterable(currents)
    if is_single and not over:
        raise ValueError("Nothing to sweep: give a list of currents or `over`, or use simulate().")
    inputs: list[Any] = [currents] if is_single else list(currents)  # type: ignore[arg-type]
    cells = _variants(cell, over)
    shape = [len(values) for values in over.values()] + ([] if is_single else [len(inputs)])
    if 0 in shape:
        raise ValueError("Nothing to sweep: a list of currents or of parameter values is empty.")
    plan = _plan(cell, duration, dt, _names(record), runs=len(cells) * len(inputs))
    state, entropy = _state(start), _entropy(seed)
    pairs = itertools.product(cells, [_drives(current, plan) for current in inputs])
    runs = [Run(each, drives, state, (entropy, i)) for i, (each, drives) in enumerate(pairs)]
    traces = np.fromiter(cell.run_all(runs, plan), dtype=object, count=len(runs))
    return SweepResult(traces.reshape(shape))


def _require_model(cell: object) -> None:
    if not isinstance(cell, Model):
        raise TypeError(f"cell must be a model such as models.LIF(), with brackets, not {cell!r}.")


def _variants(cell: Model, over: Mapping[str, Sequence[Any]]) -> list[Model]:
    known = [field.name for field in dataclasses.fields(cell)]
    for name, values in over.items():
        if name not in known:
            raise ValueError(f"{type(cell).__name__} has no {name!r}. It has: {', '.join(known)}.")
        if not np.iterable(values):
            raise TypeError(f"over[{name!r}] must be a list of values, not {values!r}.")
    combinations = itertools.product(*over.values())
    return [cell.replace(**dict(zip(over, values, strict=True))) for values in combinations]


def _plan(cell: Model, duration: float, dt: float | None, record: Sequence[str], runs: int) -> Plan:
    _require_model(cell)
    dt = TIME_STEP.check("dt", cell.default_dt if dt is None else dt)
    if DURATION.check("duration", duration) < dt:
        raise ValueError(f"duration={duration:g} is shorter than one step, dt={dt:g}.")
    steps = round(duration / dt)
    names = tuple(dict.fromkeys(record))
    if names:
        remedy = "Shorten duration, raise dt or record less; are both in seconds?"
        require_memory(steps * (1 + runs * len(names)), remedy)
    return Plan(dt, steps, names)


def _names(record: str | Iterable[str]) -> tuple[str, ...]:
    return (record,) if isinstance(record, str) else tuple(record)


def _drives(current: Currents, plan: Plan) -> dict[Any, Drive]:
    by_compartment = current if isinstance(current, Mapping) else {"soma": current}
    return {where: Drive(each, plan) for where, each in by_compartment.items()}


def _state(start: Start) -> Mapping[str, Any]:
    if isinstance(start, Trace):
        return start.final_state
    if isinstance(start, Mapping):
        return start
    return {} if start is None else {"v": start}


def _entropy(seed: int | None) -> int:
    if seed is not None and (not isinstance(seed, Integral) or seed < 0):
        raise ValueError(f"seed must be a whole number, 0 or more, not {seed!r}.")
    return secrets.randbits(63) if seed is None else seed
