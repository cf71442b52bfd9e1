import numpy as np
import pytest

from cohortspan.stats.base import FitError
from cohortspan.stats.poisson_lee_carter import fit_poisson_lee_carter
from tests.support.death_counts import death_counts
from tests.support.references import reference_values

GNM = reference_values("poisson_lee_carter")


def test_agrees_with_gnm_where_some_cells_have_no_deaths():
    deaths, exposures = death_counts()
    assert (deaths == 0).any()
    fit = fit_poisson_lee_carter(deaths, exposures)
    assert fit.deviance == pytest.approx(GNM["deviance"], abs=1e-6)
    assert fit.log_rates[-1] == pytest.approx(GNM["last_log_rates"], abs=1e-5)


def test_recovers_exact_parameters_around_a_cell_without_exposure():
    level, loading, index = np.array([-6, -4, -2]), np.array([0.5, 0.3, 0.2]), np.array([2, 1, -3])
    exposures = np.full((3, 3), 1e4)
    exposures[1, 2] = 0
    fit = fit_poisson_lee_carter(exposures * np.exp(level + np.outer(index, loading)), exposures)
    assert np.r_[fit.level, fit.loading, fit.index] == pytest.approx(np.r_[level, loading, index])


def test_an_age_without_deaths_has_no_estimate():
    deaths, exposures = death_counts()
    deaths[:, 0] = 0
    with pytest.raises(FitError, match="no deaths"):
        fit_poisson_lee_carter(deaths, exposures)
