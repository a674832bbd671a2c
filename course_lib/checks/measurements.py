"""Judge an experiment on a library cell by the several numbers that it reports."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib.checks import expect
from course_lib.validation import Array

Report = tuple[Any, ...]  # a value for each measure


class Measure(NamedTuple):
    """One reported number or list. The fields are those of `expect.close`."""

    what: str
    unit: str = ""
    rtol: float = 0.02
    atol: float = 0.0
    against: tuple[ArrayLike, str] | None = None

    def agrees(self, value: Array, target: Any) -> bool:
        same_shape = value.shape == np.shape(target)
        return same_shape and bool(np.allclose(value, target, self.rtol, self.atol))


class Mishap(NamedTuple):
    """What the whole experiment reports after a likely mistake, and what to say."""

    report: Callable[[], Sequence[Any]]
    kind: str
    hint: str


def cell_ignored(report: Callable[[], Sequence[Any]]) -> Mishap:
    hint = (
        "Those are the results of the standard cell. Experiment on the `cell` that you are given."
    )
    return Mishap(report, "cell ignored", hint)


def same_report(
    result: Any,
    expected: Sequence[Any],
    measures: Sequence[Measure],
    mishaps: Iterable[Mishap] = (),
    advice: str = "",
) -> None:
    """Require a value for each measure (bare, if there is only one), or name the likely mishap."""
    parts = [result] if len(measures) == 1 else expect.parts(result, *(m.what for m in measures))
    values = [
        expect.numbers(part, measure.what, (-1,) * np.ndim(target))
        for part, measure, target in zip(parts, measures, expected, strict=True)
    ]

    def is_like(report: Sequence[Any]) -> bool:
        return all(map(Measure.agrees, measures, values, report))

    if is_like(expected):
        return
    order = ", ".join(measure.what for measure in measures)
    expect.that(not is_like(expected[::-1]), "wrong order", f"Return them in this order: {order}.")
    for mishap in mishaps:
        try:
            report = mishap.report()
        except (ValueError, IndexError):  # that mistake would have left nothing to measure
            continue
        expect.that(not is_like(report), mishap.kind, mishap.hint)
    for value, target, measure in zip(values, expected, measures, strict=True):
        excess = "many" if value.size > np.size(target) else "few"
        count = f"I get too {excess} values for {measure.what}. {advice}".strip()
        expect.that(value.size == np.size(target), "wrong count", count)
        expect.close(value, target, **measure._asdict(), advice=advice)
