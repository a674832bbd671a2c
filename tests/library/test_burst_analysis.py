import numpy as np
from pytest import approx

from course_lib import analysis
from course_lib.units import mV

T = np.arange(11.0)
V = np.array([10, -60, -60, 20, -30, 0, -60, -60, 20, 20, 10]) * mV


def test_bursts():
    bursts = analysis.bursts([0.0, 0.1, 0.3, 2.0, 5.0, 5.2], gap=1.0)
    assert bursts.spike_counts.tolist() == [3, 1, 2] and bursts[2].tolist() == [5.0, 5.2]
    assert bursts.lengths == approx([0.3, 0, 0.2]) and bursts.onsets.tolist() == [0, 2, 5]
    assert (bursts.period, bursts[1:].period) == (2.5, 3.0)


def test_silence_has_no_bursts_and_no_period():
    silence = analysis.bursts([], gap=1.0)
    assert len(silence) == 0 and silence.onsets.size == 0 and np.isnan(silence.period)


def test_a_flat_topped_peak_counts_once():
    times, heights = analysis.peaks(T, V, above=5 * mV)
    assert times.tolist() == [3, 8] and heights == approx([20 * mV, 20 * mV])


def test_time_above_leaves_out_what_the_ends_cut_off():
    assert np.ravel(analysis.time_above(T, V, -20 * mV)) == approx([2.5, 13 / 3, 1.3, 1.0])
    assert np.ravel(analysis.time_above(T, V, -20 * mV, until=-45 * mV)) == approx([2.5, 3.25])
