"""Each gate's exact update over half a step, tabulated so that the kernel needs no formulas.

With its voltage held still, a gate goes from x to a + (1 - k) x, where k = 1 - exp(-dt / 2τ) and
a = k x∞. A table holds a and k as straight lines across each of its intervals.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from course_lib.channels import Gate
from course_lib.validation import VOLTAGE, Array

V_LIMIT = 0.3  # the tables run from -300 to +300 mV
INTERVALS = 6000  # of 0.1 mV each

# A line through the two Gauss points of an interval has no error on average, so the errors of
# interpolation do not add up over a run. Nor do these points fall on a rate's 0/0 voltage.
_GAUSS = 0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3)
_POSITIONS = (np.arange(INTERVALS) + _GAUSS) / INTERVALS
_VOLTAGES = V_LIMIT * (2 * _POSITIONS - 1)


def require_in_range(name: str, voltages: ArrayLike) -> Array:
    """Check voltages that a user has chosen for a cell."""
    array = VOLTAGE.check_array(name, voltages)
    if (np.abs(array) >= V_LIMIT).any():
        raise ValueError(f"{name} must lie within ±{V_LIMIT:g} V, where the gates are tabulated.")
    return array


def table_of(gate: Gate, dt: float, typical_calcium: float) -> NDArray[np.float32]:
    """A gate's table. Only the library's are kept: a notebook's function can change its mind."""
    return (_tabulate if gate.is_built_in else _tabulate.__wrapped__)(gate, dt, typical_calcium)


@lru_cache(maxsize=64)
def _tabulate(gate: Gate, dt: float, typical_calcium: float) -> NDArray[np.float32]:
    """Rows of (a, k, a's rise, k's rise). Calcium c sits at c / (c + typical), which has no end."""
    inputs = typical_calcium * _POSITIONS / (1 - _POSITIONS) if gate.calcium else _VOLTAGES
    steady, tau = checked_curves(gate, inputs.ravel())
    with np.errstate(divide="ignore"):
        k = -np.expm1(-dt / 2 / tau)
    table = np.empty((INTERVALS, 4), dtype=np.float32)
    # The floor stops a shut voltage gate decaying into subnormal numbers, which are very slow.
    floor = 0.0 if gate.calcium else 1e-25
    for column, curve in enumerate((k * steady, k)):
        first, second = curve.reshape(2, INTERVALS)
        beyond = (second - first) * (np.sqrt(3) - 1) / 2
        left, right = np.maximum(first - beyond, floor), np.maximum(second + beyond, floor)
        table[:, column], table[:, column + 2] = left, right - left
    return table


def checked_curves(gate: Gate, inputs: Array) -> tuple[Array, Array]:
    """A gate's steady state and time constant, or an error that says where they are wrong."""
    with np.errstate(all="ignore"):
        steady, tau = gate.curves(inputs)
    # Some published fits pass 1 a little, and a calcium factor need have no ceiling at all.
    is_sound = (steady >= -1e-6) & (steady < (np.inf if gate.calcium else 2)) & (tau >= 0)
    if not is_sound.all():
        wrong = np.flatnonzero(~is_sound)
        i = wrong[np.argmin(np.abs(inputs[wrong]))]
        where = f"a calcium level of {inputs[i]:.3g}" if gate.calcium else f"{inputs[i]:.4f} V"
        raise ValueError(
            f"At {where}, gate {gate.name!r} has steady state {steady[i]:.3g} and time constant "
            f"{tau[i]:.3g} s. A steady state lies between 0 and 1, and a time constant is not "
            "negative. Check the signs, and that the functions take volts."
        )
    return steady, tau
