"""Closed-form results, to hold a simulation against."""

import math

import numpy as np
from numpy.typing import ArrayLike

from course_lib.models.integrate_and_fire import IntegrateAndFire
from course_lib.models.passive import Cable
from course_lib.validation import CURRENT, DURATION, NUMBER, VOLTAGE, Array, Quantity

BOLTZMANN = 1.380649e-23  # J/K
ELEMENTARY_CHARGE = 1.602176634e-19  # C
BODY_TEMPERATURE = 310.0  # K


def thermal_voltage(temperature: float = BODY_TEMPERATURE) -> float:
    """k_B T / q in volts, for a temperature in kelvin."""
    if NUMBER.check("temperature", temperature) < 150:
        raise ValueError(f"temperature={temperature:g} must be in kelvin: 37 °C is 310 K.")
    return BOLTZMANN * temperature / ELEMENTARY_CHARGE


def nernst_potential(
    *, inside: ArrayLike, outside: ArrayLike, z: int = 1, temperature: float = BODY_TEMPERATURE
) -> Array:
    """The voltage at which an ion of charge `z` is in balance. Any one concentration unit does."""
    if NUMBER.check("z", z) == 0:
        raise ValueError("z=0: an uncharged particle has no Nernst potential.")
    concentration = Quantity("", positive=True)
    numerator = concentration.check_array("outside", outside)
    denominator = concentration.check_array("inside", inside)
    return thermal_voltage(temperature) / z * np.log(numerator / denominator)


def resting_potential(conductances: ArrayLike, reversals: ArrayLike) -> float:
    """The mean of the reversal potentials, weighted by conductances in any one unit."""
    weights = Quantity("").check_array("conductances", conductances)
    voltages = VOLTAGE.check_array("reversals", reversals)
    if weights.shape != voltages.shape:
        raise ValueError(f"Give a reversal for each conductance: {voltages.size} ≠ {weights.size}.")
    if not weights.any():
        raise ValueError("With every conductance zero there is no resting potential.")
    return float(np.average(voltages, weights=weights))


def threshold_current(cell: IntegrateAndFire) -> float:
    """The steady current above which a leaky or exponential cell fires for ever."""
    _require_integrate_and_fire(cell)
    if cell.a:
        raise ValueError("This formula needs a=0; with a ≠ 0, find the threshold by a sweep.")
    return cell.g_l * (cell.v_th - cell.e_l - cell.delta)


def lif_rate(cell: IntegrateAndFire, current: ArrayLike) -> Array:
    """The exact firing rate of a leaky integrate-and-fire cell, in Hz; 0 below threshold.

    It allows for `t_ref`, and for `sigma` through Siegert's first-passage integral.
    """
    _require_integrate_and_fire(cell)
    if cell.v_reset is None or cell.th_max is not None or cell.dg or cell.delta or cell.a or cell.b:
        raise ValueError(
            "There is no closed-form rate with adaptation, a moving threshold or an exponential "
            "term. Simulate this cell with sweep()."
        )
    v_ss = cell.e_l + CURRENT.check_array("current", current) / cell.g_l
    if cell.sigma:
        spread = cell.sigma * math.sqrt(cell.tau_m)
        limits = (cell.v_reset - v_ss) / spread, (cell.v_th - v_ss) / spread
        climb = np.vectorize(_siegert_integral, otypes=[float])(*limits)
    else:
        above = v_ss - cell.v_th
        fires = above > 1e-15  # a current exactly at threshold can round to either side
        ratio = (v_ss - cell.v_reset) / np.where(fires, above, 1.0)
        climb = np.log(np.where(fires, ratio, np.inf))
    return 1 / (cell.t_ref + cell.tau_m * climb)


def alpha_function(t: ArrayLike, t_peak: float) -> Array:
    """(t / t_peak) exp(1 - t / t_peak), which peaks at 1; and 0 before t = 0."""
    scaled = np.maximum(NUMBER.check_array("t", t), 0) / DURATION.check("t_peak", t_peak)
    return scaled * np.exp(1 - scaled)


def length_constant(cable: Cable) -> float:
    """λ = √(r_m d / 4 r_a), in metres."""
    return math.sqrt(cable.r_m * cable.diameter / (4 * cable.r_a))


def cable_attenuation(cable: Cable, x: ArrayLike) -> Array:
    """cosh((L - x) / λ) / cosh(L / λ): what is left at `x` of a steady signal at the near end."""
    x, scale = NUMBER.check_array("x", x), length_constant(cable)
    if ((x < 0) | (x > cable.length * (1 + 1e-9))).any():
        raise ValueError(f"x is in metres, and must lie between 0 and {cable.length:g}.")
    # The same ratio, in a form that cannot overflow on a long cable.
    reflected = np.exp((x - 2 * cable.length) / scale)
    return (np.exp(-x / scale) + reflected) / (1 + math.exp(-2 * cable.length / scale))


def cable_input_resistance(cable: Cable) -> float:
    """The steady resistance, in ohms, that a current meets at one end of a sealed cable."""
    scale = length_constant(cable)
    return cable.r_m / (math.pi * cable.diameter * scale * math.tanh(cable.length / scale))


def _require_integrate_and_fire(cell: object) -> None:
    if not isinstance(cell, IntegrateAndFire):
        raise TypeError(
            f"This formula is for a cell such as models.LIF(), not {cell!r:.60}. "
            "Measure any other with sweep()."
        )


def _siegert_integral(reset: float, threshold: float) -> float:
    """√π ∫ exp(u²) (1 + erf u) du, rewritten as an integral over x > 0 that cannot overflow."""
    if threshold > 25:
        return math.inf
    log_x = np.linspace(-30, math.log(max(threshold, 0) + 7), 8000)
    x = np.exp(log_x)
    integrand = -np.exp(x * (2 * threshold - x)) * np.expm1(2 * x * (reset - threshold))
    return float(integrand.sum() * (log_x[1] - log_x[0]))
