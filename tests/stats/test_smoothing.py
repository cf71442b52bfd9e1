import numpy as np
from numpy.testing import assert_allclose
from scipy.interpolate import BSpline
from scipy.special import expit
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM

from cohortspan.stats.smoothing import Block, curvature_basis, fit_penalised_logit

AGES = np.arange(50.5, 90)
LINE = np.column_stack([np.ones(40), (AGES - 70) / 10])
SIZES = np.full(40, 400.0)


def test_without_a_penalty_it_is_logistic_regression():
    shares = np.random.default_rng(0).binomial(400, expit(LINE @ [-1, 0.5])) / SIZES
    ours, _ = fit_penalised_logit([Block(LINE, 1e6)], shares, SIZES)
    theirs = GLM(shares, LINE, family=Binomial(), var_weights=SIZES).fit()
    assert_allclose(ours.coefficients, theirs.params, atol=1e-7)
    assert_allclose(ours.standard_errors, theirs.bse, rtol=1e-4)


def test_a_simulated_curve_is_recovered_within_its_errors():
    truth, rng = LINE @ [-1, 0.5] + 0.3 * np.sin(AGES / 5), np.random.default_rng(1)
    blocks = [Block(LINE, 10), Block(curvature_basis(AGES, 50, 90, 5), 0.1, trust=1)]
    design, errors, covered = np.hstack([block.columns for block in blocks]), [], []
    for _ in range(60):
        fit, _ = fit_penalised_logit(blocks, rng.binomial(400, expit(truth)) / SIZES, SIZES)
        errors.append(design @ fit.coefficients - truth)
        covered.append(
            abs(errors[-1]) < 1.96 * np.sqrt(np.diag(design @ fit.covariance @ design.T))
        )
    # A raw cell's error is about 0.12.
    assert np.sqrt(np.mean(np.square(errors))) < 0.065
    assert 0.92 < np.mean(covered) < 0.99


def test_a_spread_is_learnt_unless_it_is_trusted():
    rng = np.random.default_rng(2)
    shares = rng.binomial(2000, expit(rng.normal(0, 0.3, 200))) / 2000
    for trust, expected in ((1, 0.3), (np.inf, 0.05)):
        _, [spread] = fit_penalised_logit(
            [Block(np.eye(200), 0.05, trust)], shares, np.full(200, 2e3)
        )
        assert_allclose(spread, expected, rtol=0.1)


def test_the_splines_are_scipys():
    ages, knots = np.linspace(50, 90, 37), np.arange(35.0, 106, 5)
    weights = np.linalg.pinv(np.diff(np.eye(11), n=2, axis=0))
    expected = BSpline.design_matrix(ages, knots, 3) @ weights
    np.testing.assert_allclose(curvature_basis(ages, 50, 90, 5), expected, atol=1e-12)
