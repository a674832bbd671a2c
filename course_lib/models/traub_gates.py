"""The gates of Traub, Wong, Miles and Michelson (1991). Rates are in 1/s.

The paper measures voltage from a nominal rest of -60 mV, as `u` does here. Its calcium level, χ,
has no unit.
"""

from typing import Any

import numpy as np

from course_lib.channels import Gate, L, S, Value, either


def _gate(name: str, alpha: Any, beta: Any, power: int = 1) -> Gate:
    return Gate(name, alpha=lambda v: alpha(v + 0.060), beta=lambda v: beta(v + 0.060), power=power)


def _alpha_r(u: Value) -> Value:
    return 5 * np.exp(-np.maximum(u, 0) / 0.020)


def _total_c(u: Value) -> Value:
    return 2000 * np.exp((0.0065 - u) / 0.027)


def _alpha_c(u: Value) -> Value:
    below = np.exp((u - 0.010) / 0.011 - (u - 0.0065) / 0.027) / 0.018975
    return either(u > 0.050, _total_c(u), below)


m = _gate("m", lambda u: 320e3 * L(u - 0.0131, 0.004), lambda u: 280e3 * L(0.0401 - u, 0.005), 2)
h = _gate("h", lambda u: 128 * np.exp((0.017 - u) / 0.018), lambda u: 4000 * S((u - 0.040) / 0.005))
s = _gate("s", lambda u: 1600 * S(72 * (u - 0.065)), lambda u: 20e3 * L(0.0511 - u, 0.005), 2)
r = _gate("r", _alpha_r, lambda u: 5 - _alpha_r(u))
n = _gate("n", lambda u: 16e3 * L(u - 0.0351, 0.005), lambda u: 250 * np.exp((0.020 - u) / 0.040))
c = _gate("c", _alpha_c, lambda u: _total_c(u) - _alpha_c(u))
a = _gate("a", lambda u: 20e3 * L(u - 0.0131, 0.010), lambda u: 17.5e3 * L(0.0401 - u, 0.010))
b = _gate("b", lambda u: 1.6 * np.exp(-(u + 0.013) / 0.018), lambda u: 50 * S((u - 0.0101) / 0.005))
q = Gate("q", alpha=lambda chi: np.minimum(0.02 * chi, 10), beta=1.0, calcium=True)
X = Gate("X", steady=lambda chi: np.minimum(chi / 250, 1), calcium=True)
