import numpy as np
import pytest
from numpy.testing import assert_allclose

from cohortspan.stats.random_walk import drift, simulate_departures, step_covariance

YEARS = np.r_[1990:2020, 2023, 2024]


def test_yearly_steps_give_the_usual_estimates():
    series = np.random.default_rng(0).normal(size=(2, 30)).cumsum(axis=1)
    assert_allclose(drift(YEARS[:30], series), np.diff(series).mean(axis=1))
    assert_allclose(step_covariance(YEARS[:30], series), np.cov(np.diff(series)))


@pytest.mark.parametrize("lag", [1, 5])
def test_the_variance_is_unbiased_across_a_gap(lag):
    walks = np.random.default_rng(1).normal(-1, 2, (1500, 35)).cumsum(axis=1)[:, YEARS - 1990]
    assert np.diag(step_covariance(YEARS, walks, lag)).mean() == pytest.approx(4, rel=0.04)


def test_departures_hold_the_steps_and_the_error_in_drift():
    singular = np.array([[1.0, 2.0], [2.0, 4.0]])
    paths = simulate_departures(YEARS, singular, 20, 20_000, np.random.default_rng(2))
    assert paths[0, :, -1].var() == pytest.approx(20 + 20**2 / 34, rel=0.03)
    assert_allclose(paths[1], 2 * paths[0], atol=1e-6)
