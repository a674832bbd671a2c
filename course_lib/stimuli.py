"""Currents that vary in time. They add and scale: `Step(1e-10, 0.1, 0.3) + Noise(2e-11, seed=1)`.

Call one with an array of times to get its values, for a plot or for a simulation of your own.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from course_lib.validation import CURRENT, DURATION, FREQUENCY, NUMBER, TIME, Array, require_seed

# 3 * 0.1 exceeds 0.3 in floating point. Reading the clock a picosecond late keeps every edge on
# the step where it was meant to be.
_NUDGE = 1e-12


class Stimulus(ABC):
    """A current, in amperes, as a function of time."""

    __array_ufunc__ = None  # so that a NumPy number on the left defers to __radd__ and __rmul__

    @abstractmethod
    def _at(self, t: Array) -> Array: ...

    def jumps(self, until: float) -> Sequence[float] | None:
        """Every time up to `until` at which it changes, if it is constant between them."""
        return None

    def __call__(self, t: ArrayLike) -> Array:
        return self._at(np.asarray(t, dtype=float) + _NUDGE)

    def __add__(self, other: "Stimulus | float") -> "Stimulus":
        if isinstance(other, Stimulus):
            return _Sum(((1.0, self), (1.0, other)))
        return self + Step(other) if isinstance(other, Real) else NotImplemented

    def __mul__(self, factor: float) -> "Stimulus":
        return _Sum(((NUMBER.check("the factor", factor), self),))

    def __neg__(self) -> "Stimulus":
        return self * -1.0

    def __sub__(self, other: "Stimulus | float") -> "Stimulus":
        return self + -other

    def __rsub__(self, other: float) -> "Stimulus":
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__


@dataclass(frozen=True)
class _Sum(Stimulus):
    terms: tuple[tuple[float, Stimulus], ...]

    def _at(self, t: Array) -> Array:
        return sum((factor * term._at(t) for factor, term in self.terms), np.zeros_like(t))

    def jumps(self, until: float) -> Sequence[float] | None:
        times: list[float] = []
        for _, term in self.terms:
            if (more := term.jumps(until)) is None:
                return None
            times += more
        return times


def _check_window(start: float, stop: float | None) -> None:
    TIME.check("start", start)
    if stop is not None and TIME.check("stop", stop) < start:
        raise ValueError(f"stop={stop:g} comes before start={start:g}; both count from t = 0.")


def _is_on(t: Array, start: float, stop: float | None) -> Array:
    return 1.0 * ((t >= start) & (t < (np.inf if stop is None else stop)))


@dataclass(frozen=True)
class Step(Stimulus):
    """`amplitude` from `start` until `stop`, or to the end of the run."""

    amplitude: float
    start: float = 0.0
    stop: float | None = None

    def __post_init__(self) -> None:
        CURRENT.check("amplitude", self.amplitude)
        _check_window(self.start, self.stop)

    def _at(self, t: Array) -> Array:
        return self.amplitude * _is_on(t, self.start, self.stop)

    def jumps(self, until: float) -> Sequence[float]:
        return [self.start] if self.stop is None else [self.start, self.stop]


@dataclass(frozen=True)
class PulseTrain(Stimulus):
    """`count` pulses, each `width` long, whose onsets are `period` apart."""

    amplitude: float
    width: float
    period: float
    count: int
    start: float = 0.0

    def __post_init__(self) -> None:
        CURRENT.check("amplitude", self.amplitude)
        TIME.check("start", self.start)
        if DURATION.check("width", self.width) > DURATION.check("period", self.period) + _NUDGE:
            raise ValueError("width exceeds period, which runs from one onset to the next.")
        if not isinstance(self.count, Integral) or self.count < 0:
            raise ValueError(f"count must be a whole number of pulses, not {self.count!r}.")

    def _at(self, t: Array) -> Array:
        pulse, phase = np.divmod(t - self.start, self.period)
        return self.amplitude * ((pulse >= 0) & (pulse < self.count) & (phase < self.width))

    def jumps(self, until: float) -> Sequence[float]:
        onsets = self.start + self.period * np.arange(min(self.count, until // self.period + 2))
        return np.append(onsets, onsets + self.width).tolist()


@dataclass(frozen=True)
class Staircase(Stimulus):
    """Each of `levels` in turn, for `width` each; zero before and after."""

    levels: Sequence[float] | Array
    width: float
    start: float = 0.0

    def __post_init__(self) -> None:
        levels = CURRENT.check_array("levels", self.levels)
        if levels.ndim != 1 or not levels.size:
            raise ValueError("levels must be a list of one or more currents.")
        object.__setattr__(self, "levels", tuple(levels.tolist()))
        DURATION.check("width", self.width)
        TIME.check("start", self.start)

    def _at(self, t: Array) -> Array:
        stair = np.floor((t - self.start) / self.width).astype(int)
        return np.array([0.0, *self.levels, 0.0]).take(stair + 1, mode="clip")

    def jumps(self, until: float) -> Sequence[float]:
        return [self.start + i * self.width for i in range(len(self.levels) + 1)]


@dataclass(frozen=True)
class Sine(Stimulus):
    """A sine wave that begins at `start` with zero phase."""

    amplitude: float
    frequency: float
    start: float = 0.0
    stop: float | None = None

    def __post_init__(self) -> None:
        CURRENT.check("amplitude", self.amplitude)
        FREQUENCY.check("frequency", self.frequency)
        _check_window(self.start, self.stop)

    def _at(self, t: Array) -> Array:
        wave = np.sin(2 * np.pi * self.frequency * (t - self.start))
        return self.amplitude * wave * _is_on(t, self.start, self.stop)


@dataclass(frozen=True)
class Zap(Stimulus):
    """A sine wave whose true frequency climbs steadily from `f_start` to `f_stop`.

    sin(2π f(t) t) with f(t) = 40 t for 2 s is `Zap(amplitude, 0, 160, duration=2)`, because a
    frequency is the rate of change of the phase.
    """

    amplitude: float
    f_start: float
    f_stop: float
    duration: float
    start: float = 0.0

    def __post_init__(self) -> None:
        CURRENT.check("amplitude", self.amplitude)
        FREQUENCY.check("f_start", self.f_start)
        FREQUENCY.check("f_stop", self.f_stop)
        DURATION.check("duration", self.duration)
        TIME.check("start", self.start)

    def frequency(self, t: ArrayLike) -> Array:
        """The true frequency at time `t`."""
        progress = (np.asarray(t, dtype=float) - self.start) / self.duration
        return self.f_start + (self.f_stop - self.f_start) * progress

    def _at(self, t: Array) -> Array:
        cycles = (self.f_start + self.frequency(t)) / 2 * (t - self.start)
        is_on = _is_on(t, self.start, self.start + self.duration)
        return self.amplitude * np.sin(2 * np.pi * cycles) * is_on


@dataclass(frozen=True)
class Noise(Stimulus):
    """Gaussian current with standard deviation `sd`, drawn afresh every `hold` seconds.

    One seed gives one waveform, whatever the simulation's step. For white noise on the voltage
    of an integrate-and-fire cell, use the model's `sigma`.
    """

    sd: float
    seed: int = field(kw_only=True)
    hold: float = 1e-3

    def __post_init__(self) -> None:
        if CURRENT.check("sd", self.sd) < 0:
            raise ValueError(f"sd={self.sd:g} must not be negative.")
        DURATION.check("hold", self.hold)
        require_seed(self.seed)

    def _at(self, t: Array) -> Array:
        # Seeding each block by its number lets a long run ask for any stretch on its own.
        size = 4096
        block, place = np.divmod(np.floor(t / self.hold).astype(int), size)
        values = np.zeros_like(t)
        for number in np.unique(block[block >= 0]):
            draws = np.random.default_rng([self.seed, number]).standard_normal(size)
            values[block == number] = draws[place[block == number]]
        return self.sd * values
