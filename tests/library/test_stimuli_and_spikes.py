import numpy as np
from pytest import approx

from course_lib import analysis, models, simulate
from course_lib.stimuli import Noise, PulseTrain, Sine, Staircase, Step, Zap
from course_lib.units import nA

T = np.arange(10_000) * 1e-4


def test_edges_fall_on_the_step_that_was_meant():
    assert np.flatnonzero(Step(nA, 0.1 * 3, 0.7)(T)).tolist() == list(range(3000, 7000))
    on = np.flatnonzero(PulseTrain(nA, 0.005, 0.017, 10, start=0.1)(T))
    assert on.tolist() == [1000 + 170 * pulse + i for pulse in range(10) for i in range(50)]
    stairs = Staircase([-nA, 2 * nA], 0.25, start=0.25)(T)
    assert stairs.tolist() == np.repeat([0, -nA, 2 * nA, 0], 2500).tolist()


def test_waves():
    assert Sine(nA, 5)(T) / nA == approx(np.sin(10 * np.pi * T), abs=1e-8)
    zap = Zap(nA, 0, 160, duration=2)
    assert zap(T) / nA == approx(np.sin(2 * np.pi * 40 * T * T), abs=1e-8)
    assert zap.frequency(0.78) == approx(62.4)


def test_stimuli_add_and_scale():
    total = np.float64(nA) + 2 * Step(nA, 0.5) - Step(nA, 0.75)
    assert total([0.1, 0.6, 0.9]) / nA == approx([1, 3, 2])


def test_noise_depends_on_its_seed_alone():
    noise = Noise(nA, seed=4, hold=1e-4)
    assert noise(T).std() / nA == approx(1, abs=0.03)
    assert np.array_equal(noise(T)[5000::7], noise(T[5000::7]))
    assert not np.array_equal(noise(T), Noise(nA, seed=5, hold=1e-4)(T))


def test_array_stimulus_and_mapping_agree():
    step = Step(0.3 * nA, 0.1, 0.6)
    expected = simulate(models.LIF(), step).v
    assert np.array_equal(simulate(models.LIF(), step(T)).v, expected)
    assert np.array_equal(simulate(models.LIF(), {"soma": step}).v, expected)


def test_detector_interpolates_and_waits_to_rearm():
    v = np.array([-60, 20, -20, 20, -40, 40, 40]) * 1e-3
    assert analysis.detect_spikes(range(7), v) == approx([0.75, 2.5, 4.5])
    assert analysis.detect_spikes(range(7), v, rearm=-0.03) == approx([0.75, 4.5])


def test_rates():
    spikes = [0.1, 0.2, 0.45]
    assert analysis.initial_rate(spikes) == approx(10)
    assert analysis.steady_rate(spikes) == analysis.steady_rate(spikes, stop=0.6) == approx(4)
    assert analysis.steady_rate(spikes, stop=2) == analysis.mean_rate([0.1]) == 0
    assert analysis.between(spikes, 0.2, 0.45).tolist() == [0.2]
