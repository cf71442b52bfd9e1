"""The scoreboard's rival must be fitted properly, or beating it would mean nothing."""

import numpy as np
import statsmodels.api as sm
from numpy.testing import assert_allclose

from benchmarks.cairns_blake_dowd import FITTED, fit_lines
from cohortspan.forecast.life_table import AGES


def test_each_year_s_line_is_the_binomial_regression():
    exposures = np.full(len(AGES), 2000.0)
    deaths = np.random.default_rng(0).poisson(exposures * 6e-5 * np.exp(0.085 * AGES))
    outcomes = np.c_[deaths, exposures - deaths / 2][FITTED]
    line = sm.add_constant(AGES[FITTED] - 72)
    peer = sm.GLM(outcomes, line, family=sm.families.Binomial()).fit()
    assert_allclose(fit_lines(deaths, exposures), peer.params, rtol=1e-7)
