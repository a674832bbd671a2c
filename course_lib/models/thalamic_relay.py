"""A thalamic relay cell, which bursts on release from inhibition.

The gating functions take volts. They work on numbers, on arrays and inside `@njit`.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from course_lib.channels import Channel, Gate, L, S, Value, either, rate
from course_lib.compartments import Compartment
from course_lib.models.base import parameter
from course_lib.models.conductance import ConductanceModel
from course_lib.units import mV, nS, pF, uS, us
from course_lib.validation import CAPACITANCE, CONDUCTANCE, VOLTAGE


@rate
def alpha_m(v: Value) -> Value:
    return 1e5 * L(v + 0.035, 0.01)


@rate
def beta_m(v: Value) -> Value:
    return 4000 * np.exp(-(v + 0.060) / 0.018)


@rate
def m_inf(v: Value) -> Value:
    opening = alpha_m(v)
    return opening / (opening + beta_m(v))


@rate
def alpha_h(v: Value) -> Value:
    return 350 * np.exp(-50 * (v + 0.058))


@rate
def beta_h(v: Value) -> Value:
    return 5000 * S(100 * (v + 0.028))


@rate
def alpha_n(v: Value) -> Value:
    return 5e4 * L(v + 0.034, 0.01)


@rate
def beta_n(v: Value) -> Value:
    return 625 * np.exp(-12.5 * (v + 0.044))


@rate
def m_t_inf(v: Value) -> Value:
    return S((v + 0.052) / 0.0074)


@rate
def h_t_inf(v: Value) -> Value:
    return S(-500 * (v + 0.076))


@rate
def tau_h_t(v: Value) -> Value:
    below = 1e-3 * np.exp(15 * (v + 0.467))
    return either(v < -0.080, below, 0.028 + 1e-3 * np.exp(-(v + 0.022) / 0.0105))


SODIUM = [Gate("m", steady=m_inf, power=3), Gate("h", alpha=alpha_h, beta=beta_h)]
POTASSIUM = [Gate("n", alpha=alpha_n, beta=beta_n, power=4)]
T_TYPE = [Gate("m_T", steady=m_t_inf, power=2), Gate("h_T", steady=h_t_inf, tau=tau_h_t)]


@dataclass(frozen=True, kw_only=True)
class ThalamicRelay(ConductanceModel):
    r"""A relay cell with a T-type calcium current (as given by Miller 2018). It starts at rest.

    $$C \frac{dV}{dt} = -G_L (V - E_L) - G_\mathrm{Na} m^3 h (V - E_\mathrm{Na})
    - G_\mathrm{K} n^4 (V - E_\mathrm{K}) - G_T m_T^2 h_T (V - E_\mathrm{Ca}) + I$$

    The gates `m` and `m_T` follow the voltage instantly.

    | Gate | $\alpha$ | $\beta$ |
    |---|---|---|
    | `m` | $10^5 L(V + 0.035, 0.01)$ | $4000 e^{-(V + 0.060)/0.018}$ |
    | `h` | $350 e^{-50 (V + 0.058)}$ | $5000 S(100 (V + 0.028))$ |
    | `n` | $5 \times 10^4 L(V + 0.034, 0.01)$ | $625 e^{-12.5 (V + 0.044)}$ |

    $$m_T = S\left(\frac{V + 0.052}{0.0074}\right) \qquad h_{T\infty} = S(-500 (V + 0.076))$$

    $$\tau_{h_T} = \begin{cases} 0.001 e^{15 (V + 0.467)} & V < -0.080 \\
    0.028 + 0.001 e^{-(V + 0.022)/0.0105} & \text{otherwise} \end{cases}$$
    """

    default_dt: ClassVar[float] = 2 * us

    c: float = parameter(100 * pF, CAPACITANCE, "membrane capacitance")
    g_l: float = parameter(10 * nS, CONDUCTANCE, "leak conductance")
    g_na: float = parameter(3.6 * uS, CONDUCTANCE, "maximal sodium conductance")
    g_k: float = parameter(1.6 * uS, CONDUCTANCE, "maximal delayed-rectifier conductance")
    g_t: float = parameter(0.22 * uS, CONDUCTANCE, "maximal T-type calcium conductance")
    e_l: float = parameter(-70 * mV, VOLTAGE, "leak reversal potential")
    e_na: float = parameter(55 * mV, VOLTAGE, "sodium reversal potential")
    e_k: float = parameter(-90 * mV, VOLTAGE, "potassium reversal potential")
    e_ca: float = parameter(120 * mV, VOLTAGE, "calcium reversal potential")

    def build(self) -> list[Compartment]:
        channels = [
            Channel("L", self.g_l, self.e_l),
            Channel("Na", self.g_na, self.e_na, SODIUM),
            Channel("K", self.g_k, self.e_k, POTASSIUM),
            Channel("T", self.g_t, self.e_ca, T_TYPE),
        ]
        return [Compartment("soma", self.c, channels)]
