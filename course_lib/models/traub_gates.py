"""The gates of Traub, Wong, Miles and Michelson (1991). Rates are in 1/s.

The paper measures voltage from a nominal rest of -60 mV; here it is the true voltage, in volts.
Its calcium level, χ, has no unit. Pinsky and Rinzel took five of these gates over unchanged.
"""

import numpy as np

from course_lib.channels import Gate, L, S, Value
from course_lib.models import pinsky_rinzel as shared


def _alpha_r(v: Value) -> Value:
    return 5 * np.exp(-np.maximum(v + 0.060, 0) / 0.020)


def _beta_r(v: Value) -> Value:
    return 5 - _alpha_r(v)


def _alpha_a(v: Value) -> Value:
    return 20e3 * L(v + 0.0469, 0.010)


def _beta_a(v: Value) -> Value:
    return 17.5e3 * L(-(v + 0.0199), 0.010)


def _alpha_b(v: Value) -> Value:
    return 1.6 * np.exp(-(v + 0.073) / 0.018)


def _beta_b(v: Value) -> Value:
    return 50 * S((v + 0.0499) / 0.005)


def _alpha_q(chi: Value) -> Value:
    return np.minimum(0.02 * chi, 10)


def _kc_factor(chi: Value) -> Value:
    return np.minimum(chi / 250, 1)


m = Gate("m", alpha=shared.alpha_m, beta=shared.beta_m, power=2)
h = Gate("h", alpha=shared.alpha_h, beta=shared.beta_h)
s = Gate("s", alpha=shared.alpha_ca, beta=shared.beta_ca, power=2)
r = Gate("r", alpha=_alpha_r, beta=_beta_r)
n = Gate("n", alpha=shared.alpha_n, beta=shared.beta_n)
c = Gate("c", alpha=shared.alpha_kca, beta=shared.beta_kca)
a = Gate("a", alpha=_alpha_a, beta=_beta_a)
b = Gate("b", alpha=_alpha_b, beta=_beta_b)
q = Gate("q", alpha=_alpha_q, beta=1.0, calcium=True)
X = Gate("X", steady=_kc_factor, calcium=True)
