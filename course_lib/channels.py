"""Gates, channels and synapses: the parts from which a conductance-based cell is made.

A channel of your own is a few plain functions of voltage:

>>> from course_lib import Channel, Gate, models
>>> from course_lib.channels import S
>>> w = Gate("w", steady=lambda v: S((v + 0.035) / 0.010), tau=0.1)
>>> cell = models.HodgkinHuxley().add(Channel("M", g=50e-9, e=-0.082, gates=[w]))
"""

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from course_lib.validation import (
    BRIEF_TIME_CONSTANT,
    CONDUCTANCE,
    COUNT,
    DELAY,
    TIME,
    TIME_CONSTANT,
    VOLTAGE,
    Array,
    Quantity,
)

Value = Any  # a float or an array of floats
Curve = Callable[[Value], Value] | float

# Leaves a function as plain Python, and lets a student's own @njit function call it too.
rate = register_jitable

VOLTAGE_SHIFT = Quantity("volts", 0.2, "write -10 mV as -10e-3 or -10 * mV", signed=True)


@rate
def L(x: Value, k: float) -> Value:
    """x / (1 - exp(-x / k)), which is k at x = 0."""
    u = x / k + 1e-300  # too small to change any value but 0, where it avoids 0/0
    return -k * (u / np.expm1(-u))


@rate
def S(x: Value) -> Value:
    """The sigmoid 1 / (1 + exp(-x))."""
    return 1 / (1 + np.exp(-x))


@rate
def either(condition: Value, when_true: Value, otherwise: Value) -> Value:
    """`np.where`, but one number in gives one number out."""
    chosen = 1.0 * condition
    return chosen * when_true + (1 - chosen) * otherwise


def _evaluate(curve: Curve, x: Value) -> Value:
    if not callable(curve):
        return curve + 0 * x
    try:
        return curve(x) + 0 * x
    except (TypeError, ValueError):  # written with `if` or math.exp, for one number at a time
        return np.vectorize(curve, otypes=[float])(x)


@dataclass(frozen=True, init=False, repr=False)
class Gate:
    """A fraction x that obeys dx/dt = α (1 - x) - β x = (x∞ - x) / τ.

    Give `alpha` and `beta` (in 1/s), or `steady` and `tau` (in s), or `steady` alone for a gate
    that follows instantly. Each is a number or a function of voltage, or of calcium if
    `calcium=True`. The channel's conductance is proportional to x to the `power`.
    """

    name: str
    power: int
    calcium: bool
    _curves: tuple[Any, Any, Any, Any]
    _shifts: tuple[float, float] = (0.0, 0.0)

    def __init__(
        self,
        name: str,
        *,
        alpha: Curve | None = None,
        beta: Curve | None = None,
        steady: Curve | None = None,
        tau: Curve | None = None,
        power: int = 1,
        calcium: bool = False,
    ) -> None:
        given = {"alpha": alpha, "beta": beta, "steady": steady, "tau": tau}
        names = [key for key, curve in given.items() if curve is not None]
        if names not in (["alpha", "beta"], ["steady", "tau"], ["steady"]):
            raise ValueError(f"Gate {name!r} needs alpha and beta, or steady and (usually) tau.")
        for key in names:
            if not callable(given[key]):
                kind = TIME_CONSTANT if key == "tau" else Quantity("")
                kind.check(f"the constant {key} of gate {name!r}", given[key])
        curves, power = tuple(given.values()), int(COUNT.check("power", power))
        vars(self).update(name=_name(name), power=power, calcium=calcium, _curves=curves)

    @property
    def is_instant(self) -> bool:
        """Whether the gate is always at its steady state."""
        return self._curves[0] is None and self._curves[3] is None

    @property
    def is_built_in(self) -> bool:
        """Whether all its functions are the library's own, and so will never change."""
        functions = filter(callable, self._curves)
        return all(str(getattr(f, "__module__", "")).startswith("course_lib.") for f in functions)

    def steady(self, v: ArrayLike) -> Value:
        """x∞, the value that the gate approaches."""
        return self.curves(v)[0]

    def tau(self, v: ArrayLike) -> Value:
        """The time constant, in seconds; 0 for an instant gate."""
        return self.curves(v)[1]

    def alpha(self, v: ArrayLike) -> Value:
        """The opening rate, x∞ / τ, in 1/s."""
        return self.steady(v) / self._finite_tau(v)

    def beta(self, v: ArrayLike) -> Value:
        """The closing rate, (1 - x∞) / τ, in 1/s."""
        return (1 - self.steady(v)) / self._finite_tau(v)

    def curves(self, v: ArrayLike) -> tuple[Value, Value]:
        """x∞ and τ together."""
        x = np.asarray(v, dtype=float)[()]
        if not self.calcium and np.abs(x).max(initial=0) > VOLTAGE.largest:
            VOLTAGE.check_array("v", x)
        try:
            steady, tau = self._unshifted(x - self._shifts[0])
            if self._shifts[0] != self._shifts[1]:
                tau = self._unshifted(x - self._shifts[1])[1]
        except OverflowError as error:
            raise ValueError(
                f"A function of gate {self.name!r} overflows. Check that it takes SI units, and "
                "write np.exp for math.exp: a run evaluates it far outside the usual range."
            ) from error
        return steady, tau

    def shifted(self, by: float, tau: bool = False) -> "Gate":
        """A copy whose x∞ curve lies `by` volts further right; with `tau=True`, τ moves too."""
        if self.calcium:
            raise ValueError(f"Gate {self.name!r} follows calcium, so it has no voltage to shift.")
        by = VOLTAGE_SHIFT.check("the shift", by)
        gate = copy.copy(self)
        vars(gate)["_shifts"] = (self._shifts[0] + by, self._shifts[1] + by * tau)
        return gate

    def _unshifted(self, x: Value) -> tuple[Value, Value]:
        alpha, beta, steady, tau = self._curves
        if alpha is None:
            return _evaluate(steady, x), _evaluate(0.0 if tau is None else tau, x)
        opening = _evaluate(alpha, x)
        time_constant = 1 / (opening + _evaluate(beta, x))
        return opening * time_constant, time_constant

    def _finite_tau(self, v: ArrayLike) -> Value:
        if self.is_instant:
            raise ValueError(f"Gate {self.name!r} is instant: it has steady(v), but no rates.")
        return self.tau(v)

    def __repr__(self) -> str:
        return f"Gate({self.name!r}, power={self.power})"


@dataclass(frozen=True)
class Channel:
    """The outward current g × (product of the gates) × (V - e), with `g` in siemens.

    With no gates it is a leak. With `carries_calcium` it fills its compartment's calcium pool.
    """

    name: str
    g: float
    e: float
    gates: Sequence[Gate] = ()
    carries_calcium: bool = False

    def __post_init__(self) -> None:
        CONDUCTANCE.check(f"g of channel {_name(self.name)}", self.g)
        VOLTAGE.check(f"e of channel {self.name}", self.e)
        gates = tuple(self.gates) if np.iterable(self.gates) else (self.gates,)
        if not all(isinstance(gate, Gate) for gate in gates):
            raise TypeError(f"gates of channel {self.name} must be a list of Gate objects.")
        object.__setattr__(self, "gates", gates)

    def steady_conductance(self, v: ArrayLike, calcium: ArrayLike = 0.0) -> Value:
        """The conductance once every gate has settled at this voltage and calcium level."""
        return self.g * self.open_fraction(v, calcium) + np.zeros(np.shape(v))

    def open_fraction(self, v: ArrayLike, calcium: ArrayLike = 0.0) -> Value:
        """The product of the gates, once they have settled at this voltage and calcium level."""
        return math.prod(x.steady(calcium if x.calcium else v) ** x.power for x in self.gates)


@dataclass(frozen=True)
class Synapse:
    """A conductance that jumps by `g`, `delay` after each of `spike_times`, and decays with `tau`.

    Its outward current is G (V - e). Like a stimulus, `spike_times` count from each run's start.
    """

    name: str
    g: float
    e: float
    tau: float
    spike_times: Sequence[float] | Array
    delay: float = 0.0

    def __post_init__(self) -> None:
        CONDUCTANCE.check(f"g of synapse {_name(self.name)}", self.g)
        VOLTAGE.check(f"e of synapse {self.name}", self.e)
        BRIEF_TIME_CONSTANT.check("tau", self.tau)
        DELAY.check("delay", self.delay)
        times = np.sort(TIME.check_array("spike_times", self.spike_times), axis=None)
        object.__setattr__(self, "spike_times", tuple(times.tolist()))

    def conductance(self, t: ArrayLike, initial: float = 0.0) -> Array:
        """G at times `t`, if it is `initial` at t = 0."""
        return self._history(np.asarray(t, dtype=float), initial)[0]

    def mean_conductance(self, edges: Array, initial: float = 0.0) -> Array:
        """The exact mean of G between successive `edges`, wherever the spikes fall."""
        conductance, arrived = self._history(edges, initial)
        return self.tau * (self.g * np.diff(arrived) - np.diff(conductance)) / np.diff(edges)

    def _history(self, t: Array, initial: float) -> tuple[Array, Any]:
        """G just before each time, and the number of spikes that have arrived by then."""
        jumps = np.append(0.0, np.add(self.spike_times, self.delay))
        peaks = [initial]
        for decay in np.exp(-np.diff(jumps) / self.tau).tolist():
            peaks.append(peaks[-1] * decay + self.g)
        arrived = np.searchsorted(jumps[1:], t - 1e-12)  # so that rounding cannot move a jump
        return np.take(peaks, arrived) * np.exp((jumps[arrived] - t) / self.tau), arrived


def _name(name: object) -> str:
    if not isinstance(name, str) or not name:
        raise TypeError(f"The first argument is a name, such as 'A', not {name!r:.60}.")
    return name
