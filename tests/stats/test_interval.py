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
