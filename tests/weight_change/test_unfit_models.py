"""Data that cannot support a model give a row that says why."""

import numpy as np
import pandas as pd
import pytest

from cohortspan.stats.base import FitError
from cohortspan.studies.weight_change import hazards
from cohortspan.studies.weight_change.plan import Model
from tests.support.panel_models import PanelModels, reference_intervals
from tests.support.simulated_hrs import simulated_hrs


@pytest.fixture(scope="module")
def simulated():
    return reference_intervals()


@pytest.fixture
def rows(simulated):
    return simulated.copy()


def fit(rows, estimator="marginal_structural", truncation=0.001):
    terms = pd.DataFrame(hazards.fit_hazards(rows, Model(), estimator, truncation).ratios)
    terms = terms.reindex(columns=[*terms.columns.union(["hazard_ratio", "note"])])
    assert (terms.hazard_ratio.notna() == (terms.status == "estimated")).all()
    assert (terms.hazard_ratio.notna() != terms.note.notna()).all()
    return terms.set_index("term")


@pytest.mark.parametrize("estimator", ["marginal_structural", "cox"])
def test_a_term_with_no_deaths_does_not_take_the_others_with_it(rows, estimator):
    rows["died"] &= (rows.baseline_class != "underweight") & (rows.race != "other")
    status = fit(rows, estimator).status
    assert status.pop("underweight") == "too_few_deaths"
    assert set(status) == {"estimated"}


def test_no_deaths_in_the_reference_leave_no_ratio_against_it(rows):
    rows["died"] &= rows.baseline_class != "normal"
    status = fit(rows).status
    assert set(status[["overweight", "obese_1", "obese_2"]]) == {"too_few_deaths"}
    assert status["large_loss"] == "estimated"


def test_a_term_that_another_covariate_duplicates_is_not_estimated(rows):
    rows["race"] = (rows.baseline_class == "obese_1").astype("category")
    assert fit(rows).status["obese_1"] == "separation"


def test_confounders_that_rule_a_change_out_are_separation(rows):
    rows.loc[rows.prior_poor_health == "yes", "weight_change"] = "large_loss"
    assert set(fit(rows).status) == {"separation"}


def test_extreme_weights_give_no_number_until_they_are_truncated(rows):
    """Income all but gives the change away, save in a few people who defy it at every wave."""
    is_loss = (rows.weight_change == "large_loss") & (rows.person % 200 > 0)
    rows.loc[rows.person % 200 == 0, "weight_change"] = "large_loss"
    rows["prior_log_income"] = np.random.default_rng(0).normal(2.0 * is_loss)
    assert set(fit(rows, truncation=0).status) == {"extreme_weights"}
    assert "weight_truncation" in fit(rows, truncation=0).note.iloc[0]
    assert set(fit(rows, truncation=0.02).status) == {"estimated"}


def test_a_model_that_does_not_converge_keeps_its_diagnostics(rows, monkeypatch):
    def diverge(*_):
        raise FitError("the model did not converge")

    monkeypatch.setattr(hazards, "fit_glm", diverge)
    assert set(fit(rows).status) == {"not_converged"}
    assert len(hazards.fit_hazards(rows, Model(), "marginal_structural", 0).weights) == 4


def test_a_covariate_that_foretells_every_death_is_reported(rows):
    rows["baseline_log_income"] = rows.died.astype(float)
    assert set(fit(rows, "cox").status) == {"not_converged"}


def test_a_panel_without_covariates_runs_the_first_specification_and_names_the_rest():
    file = simulated_hrs(size=1000, waves=5, death_rate=0.02)
    models = PanelModels(file.filter(regex="hhidpn|iwstat|bmi|rad"))
    main = models["weight_change_hazard_ratios"].query("sample == 'all'")
    assert main.groupby("specification").status.agg(set).to_dict() == {
        "weight_only": {"estimated"},
        "sociodemographic": {"missing_covariates"},
        "health_behaviors": {"missing_covariates"},
        "health_conditions": {"missing_covariates"},
    }
    status = models["weight_change_status"].iloc[0]
    assert status.status == "partial"
    assert "health_behaviors (missing_covariates)" in status.note
    assert "smoking_status, is_active, diagnoses, self_rated_health" in status.note


@pytest.mark.parametrize(
    "design", [{"size": 40}, {"size": 300, "death_rate": 1e-9}, {"size": 1, "waves": 3}]
)
def test_a_panel_with_too_few_deaths_has_every_row_and_no_number(design):
    models = PanelModels(simulated_hrs(**design))
    ratios = models["weight_change_hazard_ratios"]
    assert len(ratios) == 2 * (6 * 12 + 5 * 8)
    assert set(ratios.status) == {"too_few_deaths"}
    assert models["weight_change_status"].status.tolist() == ["not_run"]


def test_a_panel_from_which_everyone_is_excluded_says_so():
    models = PanelModels(simulated_hrs(size=20).assign(hacohort=5))
    assert models["weight_change_hazard_ratios"].empty
    assert models["weight_change_status"].note[0].startswith("0 of 20 people")
