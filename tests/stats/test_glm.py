import numpy as np
import pytest
import statsmodels.api as sm

from cohortspan.stats.base import FitError
from cohortspan.stats.glm import fit_glm
from cohortspan.stats.survey import Design

FAMILIES = {
    "linear": sm.families.Gaussian,
    "logit": sm.families.Binomial,
}


def simulated(family, rows=600):
    rng = np.random.default_rng(1)
    x = np.column_stack([np.ones(rows), rng.uniform(30, 80, rows), rng.random(rows) < 0.3])
    predictor = x @ [-2, 0.03, 0.5]
    outcome = {
        "linear": rng.normal(predictor),
        "logit": rng.logistic(predictor) > 0,
    }[family]
    return x, outcome.astype(float), rng.uniform(0.5, 3, rows)


@pytest.mark.parametrize("family", FAMILIES)
def test_weighted_fit_agrees_with_statsmodels(family):
    x, y, weights = simulated(family)
    expected = sm.GLM(y, x, FAMILIES[family](), var_weights=weights).fit(tol=1e-13)
    fit = fit_glm(x, y, family, weights)
    np.testing.assert_allclose(fit.coefficients, expected.params, rtol=1e-8)
    np.testing.assert_allclose(fit.covariance, expected.cov_params(), rtol=1e-6)


@pytest.mark.parametrize("family", FAMILIES)
def test_clustered_covariance_agrees_with_statsmodels(family):
    x, y, _ = simulated(family)
    cluster = np.arange(len(y)) % 40
    expected = sm.GLM(y, x, FAMILIES[family]()).fit(
        tol=1e-13, cov_type="cluster", cov_kwds={"groups": cluster, "use_correction": False}
    )
    fit = fit_glm(x, y, family, design=Design.from_labels(np.zeros(len(y)), cluster))
    np.testing.assert_allclose(fit.covariance, expected.cov_params() * 40 / 39, rtol=1e-6)


def test_units_of_covariates_and_weights_do_not_matter():
    x, y, weights = simulated("logit")
    units = np.array([1, 1e6, 1e-6])
    rescaled = fit_glm(x * units, y, "logit", weights * 1e7)
    expected = fit_glm(x, y, "logit", weights).coefficients
    np.testing.assert_allclose(rescaled.coefficients * units, expected, rtol=1e-8)


@pytest.mark.parametrize("value", [0, 1])
@pytest.mark.parametrize("group_size", [1, 100, 600])
def test_a_group_whose_outcome_never_varies_is_refused(value, group_size):
    x, y, weights = simulated("logit")
    x[:, 2] = np.arange(len(y)) < min(group_size, 300)
    y[:group_size] = value
    with pytest.raises(FitError, match="did not converge"):
        fit_glm(x, y, "logit", weights)


@pytest.mark.parametrize("multiple", [0, 3])
def test_a_redundant_covariate_is_refused(multiple):
    x, y, _ = simulated("linear")
    with pytest.raises(FitError, match="combination"):
        fit_glm(np.column_stack([x, multiple * (x[:, 1] - x[:, 2])]), y, "linear")


def test_no_rows_and_missing_values_are_refused():
    with pytest.raises(FitError, match="no rows"):
        fit_glm(np.ones((0, 2)), [], "logit")
    with pytest.raises(ValueError, match="every row"):
        fit_glm(np.ones((2, 1)), [1, np.nan], "logit")


@pytest.mark.parametrize("seed", range(10))
def test_a_sample_that_one_covariate_splits_is_refused(seed):
    rng = np.random.default_rng(seed)
    x = np.column_stack([np.ones(15), rng.normal(50, 10, 15), rng.normal(size=15)])
    with pytest.raises(FitError, match="did not converge"):
        fit_glm(x, x[:, 1] > np.median(x[:, 1]), "logit", rng.lognormal(12, 1, 15))
