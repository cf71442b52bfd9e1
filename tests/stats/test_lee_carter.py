import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import least_squares

from cohortspan.stats.base import FitError
from cohortspan.stats.lee_carter import fit_lee_carter

GROUPS, YEARS, AGES = 2, 14, 9
TRUTH = np.array([[0.3, -0.1], [0.2, 0.15]])


def simulated(noise):
    rng = np.random.default_rng(1992)
    births = np.arange(YEARS)[:, None] - np.arange(AGES)
    terms = np.stack([np.sin(births / 4), np.tanh(births / 6)], axis=-1)
    terms = np.stack([terms, terms[::-1] * 1.5])
    level, sensitivity = rng.normal(size=(2, GROUPS, 1, AGES)) * 0.2 + 1
    index = np.cumsum(rng.normal(-0.1, 0.05, YEARS))[:, None]
    rates = level + sensitivity * index + np.einsum("gtxj,gj->gtx", terms, TRUTH)
    return rates + rng.normal(0, noise, rates.shape), terms


def test_exact_rates_give_back_their_coefficients():
    fit = fit_lee_carter(*simulated(0))
    assert_allclose(fit.coefficients, TRUTH, atol=1e-7)
    assert fit.adjusted_r_squared == pytest.approx(1)


def test_it_reaches_the_minimum_that_a_general_optimiser_finds():
    rates, terms = simulated(0.03)

    def residuals(values):
        by_age, index, coefficients = np.split(values, [2 * GROUPS * AGES, -TRUTH.size])
        level, sensitivity = by_age.reshape(2, GROUPS, 1, AGES)
        effect = np.einsum("gtxj,gj->gtx", terms, coefficients.reshape(TRUTH.shape))
        return (rates - level - sensitivity * index[:, None] - effect).ravel()

    start = np.r_[np.ones(2 * GROUPS * AGES), -0.1 * np.arange(YEARS), np.zeros(TRUTH.size)]
    general = least_squares(residuals, start, xtol=1e-14, ftol=1e-14, gtol=1e-14)
    fit = fit_lee_carter(rates, terms)
    assert_allclose(fit.coefficients.ravel(), general.x[-TRUTH.size :], atol=1e-6)
    assert np.sum(fit.residuals**2) == pytest.approx(2 * general.cost, rel=1e-9)
    assert fit.parameter_count == np.linalg.matrix_rank(general.jac, tol=1e-6)


def test_first_order_shifts_match_a_refit():
    rates, terms = simulated(0)
    change = np.random.default_rng(1).normal(0, 1e-4, rates.shape)
    moved = fit_lee_carter(rates + change, terms).coefficients - TRUTH
    predicted = fit_lee_carter(rates, terms).coefficient_shifts(change[None])
    assert_allclose(predicted[0], moved.ravel(), atol=1e-7)


@pytest.mark.parametrize("flat", [0.0, 7.0])
def test_a_covariate_that_never_changes_is_refused(flat):
    rates, terms = simulated(0.01)
    terms[0, ..., 0] = flat
    with pytest.raises(FitError, match="cannot be told apart"):
        fit_lee_carter(rates, terms)
