"""The squid axon of Hodgkin and Huxley (1952).

The rate functions take volts and return 1/s. They work on numbers, on arrays and inside `@njit`.
"""

from dataclasses import dataclass

import numpy as np

from course_lib.channels import Channel, Gate, L, S, Value, rate
from course_lib.compartments import Compartment
from course_lib.models.base import parameter
from course_lib.models.conductance import ConductanceModel
from course_lib.units import mV, nS, pF, uS
from course_lib.validation import CAPACITANCE, CONDUCTANCE, VOLTAGE


@rate
def alpha_m(v: Value) -> Value:
    return 1e5 * L(v + 0.045, 0.01)


@rate
def beta_m(v: Value) -> Value:
    return 4000 * np.exp(-(v + 0.070) / 0.018)


@rate
def alpha_h(v: Value) -> Value:
    return 70 * np.exp(-50 * (v + 0.070))


@rate
def beta_h(v: Value) -> Value:
    return 1000 * S(100 * (v + 0.040))


@rate
def alpha_n(v: Value) -> Value:
    return 1e4 * L(v + 0.060, 0.01)


@rate
def beta_n(v: Value) -> Value:
    return 125 * np.exp(-(v + 0.070) / 0.08)


SODIUM = [Gate("m", alpha=alpha_m, beta=beta_m, power=3), Gate("h", alpha=alpha_h, beta=beta_h)]
POTASSIUM = [Gate("n", alpha=alpha_n, beta=beta_n, power=4)]


@dataclass(frozen=True, kw_only=True)
class HodgkinHuxley(ConductanceModel):
    r"""A patch of squid axon, 0.01 mm² in area (Hodgkin and Huxley 1952). It starts at rest.

    $$C \frac{dV}{dt} = -G_L (V - E_L) - G_\mathrm{Na} m^3 h (V - E_\mathrm{Na})
    - G_\mathrm{K} n^4 (V - E_\mathrm{K}) + I$$

    Each gate obeys $dx/dt = \alpha_x (1 - x) - \beta_x x$. With $V$ in volts, rates in 1/s,
    $L(x, k) = x / (1 - e^{-x/k})$ and $S(x) = 1 / (1 + e^{-x})$:

    | Gate | $\alpha$ | $\beta$ |
    |---|---|---|
    | `m` | $10^5 L(V + 0.045, 0.01)$ | $4000 e^{-(V + 0.070)/0.018}$ |
    | `h` | $70 e^{-50 (V + 0.070)}$ | $1000 S(100 (V + 0.040))$ |
    | `n` | $10^4 L(V + 0.060, 0.01)$ | $125 e^{-(V + 0.070)/0.08}$ |
    """

    c: float = parameter(100 * pF, CAPACITANCE, "membrane capacitance")
    g_l: float = parameter(30 * nS, CONDUCTANCE, "leak conductance")
    g_na: float = parameter(12 * uS, CONDUCTANCE, "maximal sodium conductance")
    g_k: float = parameter(3.6 * uS, CONDUCTANCE, "maximal delayed-rectifier conductance")
    e_l: float = parameter(-60 * mV, VOLTAGE, "leak reversal potential")
    e_na: float = parameter(45 * mV, VOLTAGE, "sodium reversal potential")
    e_k: float = parameter(-82 * mV, VOLTAGE, "potassium reversal potential")

    def build(self) -> list[Compartment]:
        channels = [
            Channel("L", self.g_l, self.e_l),
            Channel("Na", self.g_na, self.e_na, SODIUM),
            Channel("K", self.g_k, self.e_k, POTASSIUM),
        ]
        return [Compartment("soma", self.c, channels)]
