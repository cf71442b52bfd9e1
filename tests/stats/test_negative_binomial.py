import numpy as np
import pytest

from cohortspan.stats.base import FitError
from cohortspan.stats.glm import fit_negative_binomial


def test_with_equal_exposures_each_group_gets_its_mean_rate():
    fit = fit_negative_binomial([[1, 0]] * 3 + [[0, 1]] * 3, [1, 9, 20, 5, 40, 105], [10] * 6)
    assert np.exp(fit.coefficients) == pytest.approx([1, 5])
    assert fit.dispersion > 0.3


def test_counts_that_vary_less_than_poisson_counts_get_the_poisson_fit():
    fit = fit_negative_binomial(np.ones((4, 1)), [25, 24, 26, 25], [1] * 4)
    assert fit.dispersion == 0
    assert fit.standard_errors == pytest.approx([100**-0.5])


def test_a_repeated_covariate_cannot_be_fitted():
    with pytest.raises(FitError, match="combination of the others"):
        fit_negative_binomial(np.ones((4, 2)), [1, 2, 3, 4], [1] * 4)


@pytest.mark.parametrize(("count", "exposure"), [(-1, 1), (np.nan, 1), (1, 0)])
def test_an_impossible_row_is_an_error(count, exposure):
    with pytest.raises(ValueError, match="every row needs"):
        fit_negative_binomial(np.ones((2, 1)), [3, count], [1, exposure])
