import numpy as np
from numpy.testing import assert_allclose

from cohortspan.stats.base import Z_95
from cohortspan.stats.even_draws import spread_evenly

# A random walk's place after every fifth of its 40 steps.
SUMS = np.tri(40)[4::5]


def test_bounds_are_steadier_and_each_step_keeps_its_spread():
    plain = np.random.default_rng(0).standard_normal((30, 400, 40))
    even = np.array([spread_evenly(draws, SUMS) for draws in plain])

    def error(draws):
        bounds = np.quantile(draws @ SUMS.T / np.sqrt(SUMS.sum(axis=1)), 0.975, axis=1)
        return np.sqrt(np.mean((bounds - Z_95) ** 2))

    assert error(even) < error(plain) / 3
    assert_allclose(np.cov(even.reshape(-1, 40).T), np.eye(40), atol=0.04)
