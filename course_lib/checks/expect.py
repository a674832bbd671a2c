"""Compare an answer with what was expected, and guess at the cause when they differ.

No hint states an expected number. `suspects` are what particular mistakes would have produced:
an answer that matches one gets that mistake's hint.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib.checks.failure import CheckFailed, Comparison, NotAttempted
from course_lib.validation import Array

PREFIXES = {1e3: "milli", 1e6: "micro", 1e9: "nano", 1e12: "pico"}
SEALED = "Answer recorded. It is marked after you hand in."


class Suspect(NamedTuple):
    """What a likely mistake produces (or a function that works that out), and what to say."""

    values: ArrayLike | Callable[[], ArrayLike]
    kind: str
    hint: str

    def produced(self) -> ArrayLike:
        return self.values() if callable(self.values) else self.values


def that(condition: Any, kind: str, hint: str, plot: Comparison | None = None) -> None:
    """Fail with `hint` unless `condition` holds."""
    if not condition:
        raise CheckFailed(hint, kind, plot)


def parts(result: Any, *names: str) -> list[Any]:
    """Unpack a function's result into the named parts."""
    wanted = ", ".join(names)
    that(result is not None, "no return", f"The function returns nothing: add `return {wanted}`.")
    fits = np.iterable(result) and len(result := list(result)) == len(names)
    that(fits, "wrong shape", f"Return exactly {len(names)} things, in this order: {wanted}.")
    return result


def numbers(value: Any, what: str, shape: tuple[int, ...] | None = None) -> Array:
    """`value` as a finite float array. A length of -1 in `shape` stands for any length."""
    that(value is not None, "no return", f"I got None for {what}. Is a `return` missing?")
    try:
        array = np.array(value, dtype=float)
    except (TypeError, ValueError):
        raise CheckFailed(f"I need numbers for {what}, not {value!r:.60}.", "wrong type") from None
    if shape == () and array.size == 1:
        array = array.reshape(())
    if shape is not None:
        fits = array.ndim == len(shape) and all(
            wanted in (-1, length) for wanted, length in zip(shape, array.shape, strict=True)
        )
        found = f"I need {_describe(shape)} for {what}, but got {_describe(array.shape)}."
        that(fits, "wrong shape", found)
    that(
        np.isfinite(array).all(),
        "NaN or infinity",
        f"There is a NaN or an infinity in {what}. Look for 0/0, the log of a negative number, "
        "or an update that blows up (a wrong sign or unit, or a missing dt).",
    )
    return array


def _describe(shape: tuple[int, ...]) -> str:
    if len(shape) > 1:
        return f"an array of shape {shape}"
    return "one number" if not shape else f"a list of {shape[0]} numbers".replace("-1 ", "")


def close(
    value: Any,
    expected: ArrayLike,
    what: str,
    *,
    unit: str = "",
    rtol: float = 0.0,
    atol: ArrayLike = 0.0,
    suspects: Iterable[Suspect] = (),
    advice: str = "",
    against: tuple[ArrayLike, str] | None = None,
) -> Array:
    """Require |value − expected| ≤ atol + rtol |expected| everywhere, and return the value.

    Args:
        value: The student's number or array.
        expected: The right one.
        what: A noun phrase, such as "the firing rate".
        unit: The SI unit in words, such as "volts", for the hint about prefixes.
        rtol: Relative tolerance.
        atol: Absolute tolerance.
        suspects: Likely mistakes, tried in order.
        advice: What to add when no cause is recognised.
        against: The x values and label, to draw both curves.
    """
    expected = np.asarray(expected, dtype=float)
    value = numbers(value, what, expected.shape)

    def matches(candidate: ArrayLike, target: ArrayLike = expected) -> bool:
        return bool(np.allclose(candidate, target, rtol, atol))

    if matches(value):
        return value
    plot = None
    if against is not None:
        label = what.removeprefix("the ") + (f" ({unit})" if unit else "")
        plot = Comparison(np.asarray(against[0]), value, expected, against[1], label)
    for suspect in suspects:
        that(not matches(value, suspect.produced()), suspect.kind, suspect.hint, plot)
    if value.any():
        for factor, prefix in PREFIXES.items():
            size = f"I get about {factor:,.0f} times too"
            guess = f"{prefix}{unit}? Use {unit}." if unit else "is every quantity in SI units?"
            that(not matches(value / factor), "units", f"{size} much for {what}: {guess}")
            small = f"{size} little for {what}: is every quantity in SI units?"
            that(not matches(value * factor), "units", small)
        that(not matches(-value), "sign", f"The sign of {what} is flipped.", plot)
    hint = f"I get {_direction(value, expected)} for {what}. {advice}".strip()
    raise CheckFailed(hint, f"wrong {what.removeprefix('the ')}", plot)


def _direction(value: Array, expected: Array) -> str:
    if (value >= expected).all():
        return "too high a value"
    return "too low a value" if (value <= expected).all() else "the wrong values"


def trace(t: Any, series: Mapping[str, Any], duration: float) -> list[Array]:
    """Check a time vector and the arrays that go with it. Returns `t`, then those arrays.

    The time vector may stop on `duration` or a step either side of it.
    """
    t = numbers(t, "the times", (-1,))
    that(len(t) > 2 and (np.diff(t) > 0).all(), "time vector", "The times must rise step by step.")
    slack = 1.5 * np.diff(t).max()
    in_ms = abs(t[-1] / 1e3 - duration) < 0.1 * duration
    that(not in_ms, "units", "Your times are about 1000 times too large: milliseconds?")
    that(
        abs(t[0]) <= slack and abs(t[-1] - duration) <= slack,
        "time vector",
        f"Your times run from {t[0]:.4g} to {t[-1]:.4g} s, not from 0 to the end of the run. "
        "Are the duration and the step both used, and is time returned first?",
    )
    return [t, *(numbers(values, what, t.shape) for what, values in series.items())]


def volts(v: Array) -> None:
    """Catch voltages that are in millivolts or have blown up, before any finer comparison."""
    that(
        not 20 < np.abs(v[0]) < 200,
        "units",
        "Your voltages are about 1000 times too large: millivolts? Use volts.",
    )
    that(
        np.abs(v).max() < 1,
        "blows up",
        "Your voltage runs away. Check the sign of each current, and that the update is "
        "multiplied by dt and divided by the capacitance.",
    )


def choice(
    value: Any, options: Sequence[Any], what: str, expected: Any = None, hint: str = ""
) -> str | None:
    """A multiple-choice answer. The visible check sees only to its form, or guessing would pay.

    The hidden check passes `expected`, and a `hint` for the feedback page.
    """
    if isinstance(value, str):
        value = value.strip().casefold()
        if not value:
            raise NotAttempted()
    allowed = [each.casefold() if isinstance(each, str) else each for each in options]
    listed = ", ".join(map(repr, options))
    that(
        np.ndim(value) == 0 and value in allowed, "not an option", f"Set {what} to one of {listed}."
    )
    if expected is None:
        return SEALED
    that(
        value == allowed[options.index(expected)], f"wrong {what}", hint or f"{what} is not right."
    )
    return None
