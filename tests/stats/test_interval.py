import numpy as np
import pytest
from numpy.testing import assert_allclose

from cohortspan.stats.base import interval


@pytest.mark.parametrize("shape", [(101,), (200, 0), (1000, 3, 50)])
@pytest.mark.parametrize("level", [0.8, 0.95])
def test_intervals_are_numpy_s_quantiles(shape, level):
    draws = np.random.default_rng(0).normal(size=shape)
    expected = np.quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=0)
    assert_allclose(interval(draws, level), expected)


@pytest.mark.parametrize("count", [513, 1000, 2000, 20_000])
@pytest.mark.parametrize("precision", [np.float32, float])
@pytest.mark.parametrize("order", ["C", "F"])
def test_many_draws_give_the_same_even_with_a_whole_tail_in_one_run(count, precision, order):
    draws = np.random.default_rng(count).normal(size=(count + 1, 3, 50))
    draws[:, 0].sort(axis=0)
    draws = draws.astype(precision, order)[1:]
    assert_allclose(interval(draws), np.quantile(draws, [0.025, 0.975], axis=0), rtol=1e-6)
