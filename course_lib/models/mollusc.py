"""A bursting neuron put together from measurements on three sea slugs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from course_lib.channels import Channel, Gate, S, Value
from course_lib.compartments import CalciumPool, Compartment
from course_lib.models.base import parameter
from course_lib.models.conductance import ConductanceModel
from course_lib.models.mollusc_gates import tabulated_gate
from course_lib.units import mV, nM, um, us
from course_lib.validation import (
    DENSITY,
    LENGTH,
    SPECIFIC_CAPACITANCE,
    SPECIFIC_RESISTANCE,
    TIME_CONSTANT,
    VOLTAGE,
    Quantity,
)

POOL_GAIN = Quantity("mol/l per coulomb")


def _x_c(v: Value) -> Value:
    return S((v - 0.0653) / 0.0253)


def _z_c(calcium: Value) -> Value:
    return calcium / (187 * nM)


C_TYPE = [Gate("X_C", steady=_x_c, tau=3.8), Gate("Z_C", steady=_z_c, calcium=True)]


@dataclass(frozen=True, kw_only=True)
class MolluscanBurster(ConductanceModel):
    r"""The molluscan burster of *The Book of GENESIS* (Bower and Beeman 1998).

    One cylinder, of area $A = \pi d l$. Its conductances are densities, in S/m².

    $$c_m A \frac{dV}{dt} = -\frac{A}{r_m} (V - E_L) - \sum_i I_i + I \qquad
    I_i = A g_i P_i (V - E_i)$$

    $$\frac{d[\mathrm{Ca}]}{dt} = -\frac{[\mathrm{Ca}]}{\tau_\mathrm{Ca}}
    - k (I_\mathrm{Ca} + I_B)$$

    | Channel | Open fraction $P$ | Gates | Kinetics from |
    |---|---|---|---|
    | `Na`, fast sodium | $X^3 Y$ | `X_Na`, `Y_Na` | Adams and Gage 1979 |
    | `K`, delayed rectifier | $X^2$ | `X_K` | Thompson 1977 |
    | `Ca`, high-threshold calcium | $X^2 Y$ | `X_Ca`, `Y_Ca` | Adams and Gage 1979 |
    | `B`, slow inward | $X$ | `X_B` | Smith and Thompson 1987 |
    | `C`, calcium-activated potassium | $X Z$ | `X_C`, `Z_C` | Gorman and Thomas 1980 |
    | `A`, transient potassium | $X^4 Y$ | `X_A`, `Y_A` | Connor and Stevens 1971 |

    $$X_{C\infty} = S\left(\frac{V - 0.0653}{0.0253}\right) \qquad \tau_{X_C} = 3.8\ \mathrm{s}
    \qquad Z_C = \frac{[\mathrm{Ca}]}{187\ \mathrm{nM}}$$

    The other gates are tables of measurements, smoothed by a cubic B-spline, or joined by straight
    lines if `interpolation="linear"`. Runs start at −40 mV with the gates steady and no calcium.
    """

    default_dt: ClassVar[float] = 200 * us
    spike_criterion: ClassVar[tuple[float, float]] = (0 * mV, 0 * mV)

    length: float = parameter(250 * um, LENGTH, "length of the cylinder")
    diameter: float = parameter(250 * um, LENGTH, "diameter of the cylinder")
    r_m: float = parameter(4.0, SPECIFIC_RESISTANCE, "specific membrane resistance")
    c_m: float = parameter(0.07, SPECIFIC_CAPACITANCE, "specific membrane capacitance")
    g_na: float = parameter(138.0, DENSITY, "density of the sodium conductance")
    g_k: float = parameter(66.0, DENSITY, "density of the delayed rectifier")
    g_ca: float = parameter(65.0, DENSITY, "density of the calcium conductance")
    g_b: float = parameter(5.0, DENSITY, "density of the B conductance")
    g_c: float = parameter(124.0, DENSITY, "density of the C conductance")
    g_a: float = parameter(82.0, DENSITY, "density of the A conductance")
    e_l: float = parameter(-40 * mV, VOLTAGE, "leak reversal potential")
    e_na: float = parameter(50 * mV, VOLTAGE, "sodium reversal potential")
    e_k: float = parameter(-68 * mV, VOLTAGE, "reversal potential of the K, C and A currents")
    e_ca: float = parameter(64 * mV, VOLTAGE, "calcium reversal potential")
    e_b: float = parameter(68 * mV, VOLTAGE, "reversal potential of the B-current")
    tau_ca: float = parameter(17.5, TIME_CONSTANT, "decay time of calcium")
    k: float = parameter(1.0, POOL_GAIN, "calcium gained for each unit of charge")
    interpolation: str = "spline"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.interpolation not in ("spline", "linear"):
            raise ValueError(f"interpolation is 'spline' or 'linear', not {self.interpolation!r}.")

    @property
    def area(self) -> float:
        """The membrane's area in m², without the cylinder's ends."""
        return np.pi * self.diameter * self.length

    def default_start(self) -> Mapping[str, float]:
        return {"v": -40 * mV}

    def build(self) -> list[Compartment]:
        area, is_smooth = self.area, self.interpolation == "spline"

        def gates(**powers: int) -> list[Gate]:
            return [tabulated_gate(name, power, is_smooth) for name, power in powers.items()]

        channels = [
            Channel("L", area / self.r_m, self.e_l),
            Channel("Na", area * self.g_na, self.e_na, gates(X_Na=3, Y_Na=1)),
            Channel("K", area * self.g_k, self.e_k, gates(X_K=2)),
            Channel("Ca", area * self.g_ca, self.e_ca, gates(X_Ca=2, Y_Ca=1), carries_calcium=True),
            Channel("B", area * self.g_b, self.e_b, gates(X_B=1), carries_calcium=True),
            Channel("C", area * self.g_c, self.e_k, C_TYPE),
            Channel("A", area * self.g_a, self.e_k, gates(X_A=4, Y_A=1)),
        ]
        pool = CalciumPool(self.k, self.tau_ca, typical=187 * nM)
        return [Compartment("soma", area * self.c_m, channels, pool=pool)]
