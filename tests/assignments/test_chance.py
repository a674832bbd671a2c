"""The calculation behind the false-failure rate of the checks on noise."""

import math

import numpy as np

from course_lib.checks import chance


def poisson_outside(mean, fewest, most):
    counts = np.arange(int(3 * most))
    log_factorials = np.array([math.lgamma(count + 1) for count in counts])
    chances = np.exp(counts * math.log(mean) - mean - log_factorials)
    return chances[(counts <= fewest) | (counts >= most)].sum()


def test_white_noise_fails_a_right_answer_less_than_once_in_a_hundred_million():
    n, z = chance.SAMPLES, chance.STANDARD_ERRORS
    # Chernoff's bound for a chi-squared variable, with 3% of the tolerance spent on the method.
    slack = chance.SPREAD_TOLERANCE - 0.03
    ratios = [(1 - slack) ** 2, (1 + slack) ** 2]
    spread = sum((ratio * math.exp(1 - ratio)) ** (n / 2) for ratio in ratios)
    tails = 2 * math.exp(-(z**2) / 2)  # Hoeffding's bound on the share beyond two deviations
    mean_and_two_correlations = 3 * math.erfc(z / math.sqrt(2))
    assert spread + tails + mean_and_two_correlations < 1e-8


def test_the_range_of_spike_counts_does_too():
    for mean in (150, 300, 1000):
        for bias in (0, chance.STEP_BIAS):
            assert poisson_outside((1 - bias) * mean, *chance.count_range(mean)) < 1e-8
