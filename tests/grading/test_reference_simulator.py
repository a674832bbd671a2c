"""Checks compare answers with the library, so these two common faults would cost students marks."""

import numpy as np
import pytest

from course_lib import models, simulate


@pytest.mark.parametrize("steps", [3, 7, 29])
def test_a_refractory_period_of_whole_steps_is_not_a_step_too_long(steps):
    dt = 1e-4

    def interval(t_ref):
        return np.diff(simulate(models.LIF(t_ref=t_ref), 4e-10, 0.2, dt=dt).spike_times).mean()

    assert interval(steps * dt) - interval(0.0) == pytest.approx(steps * dt, abs=dt / 10)


@pytest.mark.parametrize("cell", [models.LIF(), models.HodgkinHuxley()], ids=["LIF", "HH"])
def test_a_spike_is_counted_once_at_a_small_step(cell):
    coarse, fine = (simulate(cell, 8e-10, 0.05, dt=dt).spike_times for dt in (1e-5, 2e-7))
    assert len(fine) == len(coarse) > 1
