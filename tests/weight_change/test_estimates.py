import numpy as np
import pandas as pd
import pytest

from cohortspan.studies.weight_change.confounding import confounding_tests, prior_change_regression
from cohortspan.studies.weight_change.hazards import fit_hazards
from cohortspan.studies.weight_change.plan import Model
from tests.support.hrs_coverage import against_truth, repeat
from tests.support.panel_models import PanelModels, reference_intervals
from tests.support.references import reference_values
from tests.support.simulated_hrs import simulated_hrs

R = reference_values("weight_change")
THROUGH_ILLNESS = ["previous_large_gain", "obese_2"]


@pytest.fixture(scope="module")
def intervals():
    return reference_intervals()


@pytest.fixture(scope="module")
def large():
    return PanelModels(simulated_hrs(size=9000, waves=7, seed=2015, death_rate=0.012))


@pytest.mark.parametrize("estimator", ["marginal_structural", "cox"])
def test_hazard_ratios_and_clustered_errors_agree_with_r(intervals, estimator):
    ours = pd.DataFrame(fit_hazards(intervals, Model(), estimator, truncation=0).ratios)
    errors = np.log(ours.hazard_ratio_upper / ours.hazard_ratio) / 1.959964
    assert np.log(ours.hazard_ratio).tolist() == pytest.approx(
        R[estimator]["coefficients"], abs=1e-3
    )
    assert errors.tolist() == pytest.approx(R[estimator]["standard_errors"], rel=2e-3)


def test_both_kinds_of_weight_agree_with_r(intervals):
    assert not intervals[intervals.is_followed].is_traced.all()
    treatment, censoring, *_ = fit_hazards(intervals, Model(), "marginal_structural", 0).weights
    spreads = [kind["standard_deviation"] for kind in (treatment, censoring)]
    assert spreads == pytest.approx(R["weight_deviations"], rel=5e-3)


def test_the_regression_on_prior_change_agrees_with_r(intervals):
    ours = pd.DataFrame(prior_change_regression(intervals))
    estimated = ours.status == "estimated"
    assert estimated.sum() > 28
    theirs = np.array(R["prior_change"]["coefficients"])
    assert np.log(ours.ratio[estimated]).tolist() == pytest.approx(theirs[estimated], abs=1e-3)
    assert ours.likelihood_ratio[0] == pytest.approx(
        R["prior_change"]["likelihood_ratio"], abs=1e-3
    )
    assert ours.degrees_of_freedom[0] == 32


def test_the_marginal_structural_model_recovers_the_truth(large):
    terms = against_truth(large, "marginal_structural")
    assert len(terms) == 12
    assert (terms.error.abs() < 3 * terms.standard_error).all()


def test_cox_adjusts_away_what_kills_through_illness(large):
    terms = against_truth(large, "cox").loc[THROUGH_ILLNESS]
    assert (terms.error < -4 * terms.standard_error).all()


def test_without_illness_in_the_weights_a_loss_looks_deadlier_than_it_is(large):
    loss = against_truth(large, "marginal_structural", "health_behaviors").loc["large_loss"]
    assert loss.error > 4 * loss.standard_error


def test_weighting_balances_illness(large):
    hazards = fit_hazards(large.intervals, Model(), "marginal_structural", 0.001)
    balance = pd.DataFrame(hazards.balance).set_index(["covariate", "term"])
    assert balance.unweighted_difference["poor_health=yes", "large_loss"] > 0.4
    assert balance.weighted_difference.abs().max() < 0.05
    final = hazards.weights[-1]
    assert final["mean"] == pytest.approx(1, abs=0.01)
    assert final["truncated_count"] == pytest.approx(0.002 * final["interval_count"], abs=2)


def test_the_three_tests_find_the_simulated_pathways(large):
    tests = pd.DataFrame(confounding_tests(large.intervals))
    assert (tests.p_value < 1e-6).all()
    found = tests[tests.health_indicator == "poor_health"].set_index(["outcome", "term"]).ratio
    assert found["large_loss", "poor_health"] == pytest.approx(np.exp(1.3), rel=0.12)
    assert found["small_gain", "poor_health"] == pytest.approx(1, rel=0.15)
    assert found["poor_health", "large_gain"] > 3
    assert found["death", "poor_health"] > 3


def test_intervals_cover_the_truth_over_repeated_simulations():
    results = repeat(20, size=1200, waves=5, death_rate=0.02)
    structural = results.loc["marginal_structural"]
    assert (structural.status == "estimated").mean() > 0.98
    assert 0.90 <= structural.covers.mean() <= 0.99
    assert results.loc["cox", :, THROUGH_ILLNESS].covers.mean() < 0.75
