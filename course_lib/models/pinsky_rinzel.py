"""The two-compartment burster of Pinsky and Rinzel (1994).

The rate functions take volts, or calcium in mol/l, and return 1/s. They work on numbers, on
arrays and inside `@njit`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from course_lib.channels import Channel, Gate, L, S, Value, either, rate
from course_lib.compartments import CalciumPool, Compartment
from course_lib.models.base import parameter
from course_lib.models.conductance import ConductanceModel
from course_lib.units import ms, mV, nS, pF, uS, us
from course_lib.validation import (
    BRIEF_TIME_CONSTANT,
    CAPACITANCE,
    CONDUCTANCE,
    COUNT,
    VOLTAGE,
    Quantity,
)

FRACTION = Quantity("", positive=True)
POOL_GAIN = Quantity("mol/l per coulomb")


@rate
def alpha_m(v: Value) -> Value:
    return 320e3 * L(v + 0.0469, 0.004)


@rate
def beta_m(v: Value) -> Value:
    return 280e3 * L(-(v + 0.0199), 0.005)


@rate
def alpha_h(v: Value) -> Value:
    return 128 * np.exp(-(v + 0.043) / 0.018)


@rate
def beta_h(v: Value) -> Value:
    return 4000 * S(200 * (v + 0.020))


@rate
def alpha_n(v: Value) -> Value:
    return 16e3 * L(v + 0.0249, 0.005)


@rate
def beta_n(v: Value) -> Value:
    return 250 * np.exp(-25 * (v + 0.040))


@rate
def alpha_ca(v: Value) -> Value:
    return 1600 * S(72 * (v - 0.005))


@rate
def beta_ca(v: Value) -> Value:
    return 2e4 * L(-(v + 0.0089), 0.005)


@rate
def _total_kca(v: Value) -> Value:
    return 2000 * np.exp(-(v + 0.0535) / 0.027)


@rate
def alpha_kca(v: Value) -> Value:
    below = np.exp((v + 0.050) / 0.011 - (v + 0.0535) / 0.027) / 0.018975
    return either(v > -0.010, _total_kca(v), below)


@rate
def beta_kca(v: Value) -> Value:
    return _total_kca(v) - alpha_kca(v)


@rate
def alpha_ahp(calcium: Value) -> Value:
    return np.minimum(20.0, 20000 * calcium)


@rate
def beta_ahp(calcium: Value) -> Value:
    return 4.0 + 0 * calcium


@rate
def kca_factor(calcium: Value) -> Value:
    return np.minimum(4000 * calcium, 1.0)


@rate
def m_h_inf(v: Value) -> Value:
    return S(-(v + 0.070) / 0.006)


@rate
def tau_m_h(v: Value) -> Value:
    return 0.272 + 1.499 * S((v + 0.0422) / 0.00873)


SODIUM = [Gate("m", alpha=alpha_m, beta=beta_m, power=2), Gate("h", alpha=alpha_h, beta=beta_h)]
POTASSIUM = [Gate("n", alpha=alpha_n, beta=beta_n, power=2)]
CALCIUM = [Gate("m_Ca", alpha=alpha_ca, beta=beta_ca, power=2)]
KCA = [Gate("m_KCa", alpha=alpha_kca, beta=beta_kca), Gate("X", steady=kca_factor, calcium=True)]
AHP = [Gate("m_AHP", alpha=alpha_ahp, beta=beta_ahp, calcium=True)]
H_TYPE = [Gate("m_h", steady=m_h_inf, tau=tau_m_h)]


@dataclass(frozen=True, kw_only=True)
class PinskyRinzel(ConductanceModel):
    r"""A spiking soma joined to a dendrite with calcium (Pinsky and Rinzel 1994).

    $$C_S \frac{dV_S}{dt} = -G_{LS} (V_S - E_L) - G_\mathrm{Na} m^2 h (V_S - E_\mathrm{Na})
    - G_\mathrm{K} n^2 (V_S - E_\mathrm{K}) + G_\mathrm{link} (V_D - V_S) + I_S$$

    $$\begin{aligned} C_D \frac{dV_D}{dt} = &-G_{LD} (V_D - E_L) - I_\mathrm{Ca}
    - (G_\mathrm{KCa} m_\mathrm{KCa} X + G_\mathrm{AHP} m_\mathrm{AHP}) (V_D - E_\mathrm{K}) \\
    &- G_h m_h (V_D - E_h) - G_\mathrm{link} (V_D - V_S) + I_D \end{aligned}$$

    $$I_\mathrm{Ca} = G_\mathrm{Ca} m_\mathrm{Ca}^2 (V_D - E_\mathrm{Ca}) \qquad
    \frac{d[\mathrm{Ca}]}{dt} = -\frac{[\mathrm{Ca}]}{\tau_\mathrm{Ca}} - k I_\mathrm{Ca} \qquad
    X = \min(4000 [\mathrm{Ca}], 1)$$

    | Gate | $\alpha$ | $\beta$ |
    |---|---|---|
    | `m` | $320000 L(V_S + 0.0469, 0.004)$ | $280000 L(-(V_S + 0.0199), 0.005)$ |
    | `h` | $128 e^{-(V_S + 0.043)/0.018}$ | $4000 S(200 (V_S + 0.020))$ |
    | `n` | $16000 L(V_S + 0.0249, 0.005)$ | $250 e^{-25 (V_S + 0.040)}$ |
    | `m_Ca` | $1600 S(72 (V_D - 0.005))$ | $20000 L(-(V_D + 0.0089), 0.005)$ |
    | `m_KCa`, $V_D > -0.010$ | $T = 2000 e^{-(V_D + 0.0535)/0.027}$ | $0$ |
    | `m_KCa`, otherwise | $T e^{(V_D + 0.050)/0.011} / 37.95$ | $T - \alpha$ |
    | `m_AHP` | $\min(20, 20000 [\mathrm{Ca}])$ | $4$ |

    $$m_{h\infty} = S\left(-\frac{V_D + 0.070}{0.006}\right) \qquad
    \tau_{m_h} = 0.272 + 1.499 S\left(\frac{V_D + 0.0422}{0.00873}\right)$$

    Each compartment multiplies `c` and every conductance but `g_h` and `g_link` by its fraction
    of the area, and divides `k` by it. Runs start at $E_L$ with gates and calcium at 0. The
    compartments are `"soma"` and `"dendrite"`, or `"dendrite_1"` and so on if there are several.
    """

    default_dt: ClassVar[float] = 5 * us
    spike_criterion: ClassVar[tuple[float, float]] = (-10 * mV, -30 * mV)

    a_s: float = parameter(1 / 3, FRACTION, "the soma's fraction of the area")
    dendrites: int = parameter(1, COUNT, "number of dendrites, which share the rest equally")
    c: float = parameter(100 * pF, CAPACITANCE, "capacitance of the whole cell")
    g_l: float = parameter(5 * nS, CONDUCTANCE, "leak conductance of the whole cell")
    g_na: float = parameter(3 * uS, CONDUCTANCE, "sodium conductance, before scaling")
    g_k: float = parameter(2 * uS, CONDUCTANCE, "delayed-rectifier conductance, before scaling")
    g_ca: float = parameter(2 * uS, CONDUCTANCE, "calcium conductance, before scaling")
    g_kca: float = parameter(2.5 * uS, CONDUCTANCE, "fast KCa conductance, before scaling")
    g_ahp: float = parameter(40 * nS, CONDUCTANCE, "slow AHP conductance, before scaling")
    g_h: float = parameter(0.0, CONDUCTANCE, "h conductance of each dendrite")
    g_link: float = parameter(20 * nS, CONDUCTANCE, "conductance from each dendrite to the soma")
    e_l: float = parameter(-60 * mV, VOLTAGE, "leak reversal potential")
    e_na: float = parameter(60 * mV, VOLTAGE, "sodium reversal potential")
    e_k: float = parameter(-75 * mV, VOLTAGE, "potassium reversal potential")
    e_ca: float = parameter(80 * mV, VOLTAGE, "calcium reversal potential")
    e_h: float = parameter(-20 * mV, VOLTAGE, "reversal potential of the h-current")
    tau_ca: float = parameter(50 * ms, BRIEF_TIME_CONSTANT, "decay time of calcium")
    k: float = parameter(2.5e6, POOL_GAIN, "calcium gained for each unit of charge, before scaling")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.a_s >= 1:
            raise ValueError(f"a_s={self.a_s:g} is a fraction of the area, and must be below 1.")

    @classmethod
    def with_h_current(cls, **changes: Any) -> Self:
        """The variant for studying pacemaking. Give it a `g_h` of up to 20 nS."""
        variant = cls(g_l=1 * nS, g_ca=2.5 * uS, g_kca=5 * uS, g_ahp=60 * nS, g_link=25 * nS, k=1e6)
        return variant.replace(**changes)

    @classmethod
    def with_three_dendrites(cls, **changes: Any) -> Self:
        """A quiet cell whose weakly linked dendrites each add up their own input."""
        return cls(dendrites=3, g_l=20 * nS, e_l=-70 * mV, g_link=2 * nS).replace(**changes)

    def default_start(self) -> Mapping[str, float]:
        return {"v": self.e_l, "gates": 0.0}

    def build(self) -> list[Compartment]:
        a_s, a_d = self.a_s, (1 - self.a_s) / self.dendrites
        somatic = [
            Channel("L", self.g_l * a_s, self.e_l),
            Channel("Na", self.g_na * a_s, self.e_na, SODIUM),
            Channel("K", self.g_k * a_s, self.e_k, POTASSIUM),
        ]
        dendritic = [
            Channel("L", self.g_l * a_d, self.e_l),
            Channel("Ca", self.g_ca * a_d, self.e_ca, CALCIUM, carries_calcium=True),
            Channel("KCa", self.g_kca * a_d, self.e_k, KCA),
            Channel("AHP", self.g_ahp * a_d, self.e_k, AHP),
            Channel("h", self.g_h, self.e_h, H_TYPE),
        ]
        pool = CalciumPool(self.k / a_d, self.tau_ca, typical=2.5e-4)
        names = [f"dendrite_{i + 1}" for i in range(self.dendrites)]
        dendrites = [
            Compartment(name, self.c * a_d, dendritic, parent="soma", g_link=self.g_link, pool=pool)
            for name in (names if self.dendrites > 1 else ["dendrite"])
        ]
        return [Compartment("soma", self.c * a_s, somatic), *dendrites]
