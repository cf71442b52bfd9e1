import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.studies.quality_adjusted.fitting import fit_hazards, fit_utilities
from cohortspan.studies.quality_adjusted.hazards import VARIANTS, fit_band
from cohortspan.studies.quality_adjusted.utilities import utility_model, utility_norms
from cohortspan.studies.smoking.base_rates import smoothed_rates
from cohortspan.studies.smoking.fitting import fit_lung_cancer
from cohortspan.studies.smoking.holdout import holdout_errors
from cohortspan.studies.smoking.lung_cancer import SMOKING_TERM, fit_cohort_model, fit_smoking_model
from cohortspan.studies.smoking.translation import fit_factors, fit_translation
from tests.support import smoking_samples as samples
from tests.support.cause_death_files import TRUE_FACTORS, mortality_panel
from tests.support.references import reference_values

R = reference_values("smoking")
DEATHS = samples.lung_cancer_deaths()
HISTORY = pd.DataFrame({"birth_cohort": range(1865, 2000, 5)}).assign(
    years_smoked_before_40=lambda rows: samples.cohort_smoking(rows.birth_cohort)
)


def assert_agrees(ours, theirs):
    assert_allclose(ours, theirs, rtol=0, atol=1e-6)


def test_the_smoking_model_agrees_with_glm_nb_and_its_errors_with_svyglm():
    fit = fit_smoking_model(DEATHS).fit
    assert_agrees(fit.coefficients, R["smoking"]["coefficients"])
    assert_agrees(fit.standard_errors, R["smoking"]["clustered_errors"])
    assert fit.dispersion == pytest.approx(R["smoking"]["dispersion"], rel=1e-6)
    assert abs(fit.coefficients[-1] - samples.TRUE_ELASTICITY) < 2 * fit.standard_errors[-1]


def test_the_cohort_model_agrees_with_glm_nb():
    fit = fit_cohort_model(DEATHS).fit
    assert_agrees(fit.coefficients, [*R["cohorts"]["coefficients"], 0])
    assert_agrees(fit.standard_errors, [*R["cohorts"]["errors"], 0])
    assert fit.dispersion == pytest.approx(R["cohorts"]["dispersion"], rel=1e-6)


def test_the_factors_agree_with_glm_nb():
    panel = mortality_panel().query("sex == 'male'")
    noise = 1 + 0.03 * np.sin(1 + np.arange(len(panel)))
    other = ((panel.all_deaths - panel.lung_cancer_deaths) * noise).round()
    fit = fit_factors(panel.assign(all_deaths=panel.lung_cancer_deaths + other))
    assert_agrees(fit.coefficients, R["factors"])


def test_a_panel_that_is_too_small_is_reported_and_the_other_recovers_its_truth():
    panels = [mortality_panel().assign(variant="main"), mortality_panel(9).assign(variant="few")]
    tables = fit_translation(pd.concat(panels))
    assert tables["factors"]["factor"].to_pylist() == pytest.approx([*TRUE_FACTORS] * 2, abs=0.003)
    (failure,) = tables["failures"].to_pylist()
    assert failure["variant"] == "few"
    assert "10 areas" in failure["reason"]


def test_placeholder_cohorts_do_not_move_the_main_fit():
    early = DEATHS.birth_cohort < 1890
    flat = DEATHS.assign(
        is_placeholder=early, years_smoked_before_40=DEATHS.years_smoked_before_40.mask(early, 15)
    )
    main, without, kept = (
        model.coefficient(SMOKING_TERM)
        for model in (
            fit_smoking_model(flat),
            fit_smoking_model(DEATHS[~early]),
            fit_smoking_model(flat, keep_placeholders=True),
        )
    )
    assert main == without
    assert abs(kept - main) > 0.05


def test_smoothing_keeps_a_steady_trend_to_its_last_year_and_fills_the_open_group():
    cells = grid_frame({"year": range(2000, 2010), "age": range(40, 85, 5)}, exposure=1e10)
    cells["deaths"] = 1e5 * cells.age * 0.97 ** (cells.year - 2000)
    last = smoothed_rates(cells).query("year == 2009")
    assert_allclose(last.lung_cancer_rate, 1e-5 * last.age.clip(upper=80) * 0.97**9, rtol=1e-6)
    assert last.age[last.is_filled].tolist() == [85]


def test_the_holdout_sees_nothing_after_1999():
    deaths = samples.lung_cancer_deaths(noise=0)
    halved = deaths.assign(deaths=deaths.deaths.where(deaths.year < 2000, deaths.deaths / 2))
    usual, surprised = (
        holdout_errors(rows, HISTORY).set_index(["method", "first_year"]).mean_error
        for rows in (deaths, halved)
    )
    assert abs(usual["model_rates", 2005]) < 0.01
    assert usual["no_change", 2005] < -0.1
    assert_allclose(1 - surprised, 2 * (1 - usual))


def test_a_few_years_of_deaths_give_base_rates_and_a_reason_but_no_coefficients():
    deaths = pd.concat(DEATHS[DEATHS.year > 2012].assign(population="XYZ", sex=s) for s in SEXES)
    cohorts = pd.concat(HISTORY.assign(population="XYZ", scenario="baseline", sex=s) for s in SEXES)
    tables = fit_lung_cancer(deaths, cohorts, Settings())
    assert len(tables["rates"]) == 2 * 4 * 10
    assert len(tables["coefficients"]) == len(tables["holdout"]) == 0
    assert "10 years" in tables["failures"]["reason"][0].as_py()


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("from_age", [18, 60])
def test_the_groups_hazard_ratios_agree_with_svycoxph(variant, from_age):
    fit = fit_band(samples.nhanes_adults(), from_age, variant)
    assert_agrees(fit.coefficients, R[f"{variant} {from_age}"]["coefficients"])
    assert_agrees(fit.standard_errors, R[f"{variant} {from_age}"]["errors"])


def test_the_utility_decrements_agree_with_svyglm():
    terms = utility_model(samples.meps_adults()).set_index("term").loc[[*samples.TRUE_DECREMENTS]]
    assert_agrees(terms.coefficient, R["utility"]["coefficients"])
    assert_agrees(terms.standard_error, R["utility"]["errors"])


def test_the_utility_norms_follow_the_mean_rating_at_each_age():
    adults = samples.meps_adults().assign(utility=lambda rows: 1 - (rows.age / 150) ** 2)
    norms = utility_norms(adults)
    assert_allclose(norms.mean_utility, 1 - (norms.age / 150) ** 2)


def test_surveys_that_are_too_small_give_reasons_and_no_estimates():
    nhanes, meps = fit_hazards(samples.nhanes_adults(60)), fit_utilities(samples.meps_adults(8))
    assert len(nhanes["hazard_ratios"]) == len(meps["utility_model"]) == 0
    assert set(nhanes["failures"]["part"].to_pylist()) == {"hazard_ratios"}
    assert set(meps["failures"]["part"].to_pylist()) == {"utility_decrements"}
