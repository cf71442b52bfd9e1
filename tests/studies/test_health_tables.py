"""The health study on simulated cells."""

from unittest import mock

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.settings import Settings
from cohortspan.studies.health import default_tables
from cohortspan.studies.health.hazard_ratios import hazard_ratio_table
from cohortspan.studies.health.tables import health_tables
from tests.support import simulated_health as simulated
from tests.support.forecast_inputs import us_observations
from tests.support.risk_inputs import stored_risks

CELLS = simulated.prevalence_cells(np.random.default_rng(3))
DEATHS = simulated.death_rates(np.random.default_rng(4))
COHORTS = simulated.cohort_histories().assign(population="USA", scenario="baseline")
NO_COHORTS = COHORTS.iloc[:0]
INSTITUTIONS = pd.DataFrame({"sex": simulated.SEXES}).assign(
    population="USA",
    year=2008,
    age_start=55,
    age_end=84,
    institutional_share=0.02,
    disability_prevalence=1.0,
)


def run(cells=CELLS, cohorts=NO_COHORTS, ratios=None, institutions=INSTITUTIONS, **values):
    settings = Settings(**{"simulations": 100, "last_projection_year": 2025} | values)
    ratios = simulated.hazard_ratios() if ratios is None else ratios
    tables = health_tables(cells, DEATHS, ratios, cohorts, institutions, settings)
    tables = {name: table.to_pandas() for name, table in tables.items()}
    return tables | {"observed": observed(cells, ratios, settings)}


def observed(cells, ratios, settings):
    inputs = cells, DEATHS, ratios, NO_COHORTS, us_observations().iloc[:0]
    with mock.patch.object(default_tables, "_backtested", return_value=()):
        tables = default_tables.default_health_tables(*inputs, stored_risks(), settings)
    return tables["health_expectancy"].to_pandas().query("model == 'observed'")


def projected(tables):
    return tables["health_expectancy"].query("model != 'observed'").reset_index(drop=True)


@pytest.fixture(scope="module")
def usual():
    return run()


def test_the_seed_moves_intervals_and_never_estimates(usual):
    pd.testing.assert_frame_equal(projected(run()), projected(usual), check_exact=True)
    other = projected(run(seed=1))
    assert_allclose(other.healthy_years, projected(usual).healthy_years, rtol=1e-12)
    assert (other.healthy_years_lower != projected(usual).healthy_years_lower).all()


@pytest.mark.parametrize("setting", [{"shock_years": (2017, 2018)}, {"last_fit_year": 2016}])
def test_years_that_are_not_fitted_leave_the_forecast_alone(setting):
    worse = CELLS.assign(prevalence=CELLS.prevalence * np.where(CELLS.first_year > 2016, 1.2, 1))
    plain, shocked = run(**setting), run(worse, **setting)
    pd.testing.assert_frame_equal(projected(plain), projected(shocked), check_exact=True)
    assert not plain["observed"].equals(shocked["observed"])


def test_a_change_of_questionnaire_is_not_taken_for_a_change_in_health(usual):
    unmarked = CELLS.assign(questionnaire_year=1997, question_changes_at_age=np.nan)
    truth = simulated.true_healthy_years()

    def early_error(tables):
        rows = tables["observed"].query("year < 1997").join(truth, on=["sex", "year"])
        return (rows.healthy_years - rows.truth).abs().mean()

    assert early_error(usual) < 0.15 < 0.4 < early_error(run(unmarked))


def test_institutions_take_their_share_of_healthy_years(usual):
    rows = usual["sensitivity"].query(
        "variant == 'institutional_population' and measure == 'healthy_years'"
    )
    assert_allclose(rows.change_years / (rows.years - rows.change_years), -0.02, atol=0.001)


def test_recovery_and_an_age_varying_ratio_hardly_move_observed_healthy_years(usual):
    rows = usual["sensitivity"].query("model == 'observed' and measure == 'healthy_years'")
    ratio, recovery = (
        rows[rows.variant == name].change_years.abs()
        for name in ("age_varying_hazard_ratio", "recovery")
    )
    assert ratio.max() < 0.01
    assert 0.01 < recovery.max() < 0.5


def test_the_holdout_is_fitted_on_earlier_years_alone(usual):
    cut = run(CELLS[CELLS.first_year <= 2000], last_projection_year=2010)
    held = usual["holdout"].query("measure == 'healthy_years'").merge(projected(cut))
    assert len(held) == 20
    assert_allclose(held.forecast, held.healthy_years)


def test_a_scenario_meets_the_same_draws_as_the_baseline():
    lighter = COHORTS.assign(scenario="lighter")
    lighter.loc[lighter.birth_cohort >= 1965, "obesity_at_40"] = 0.2
    cohorts = pd.concat([COHORTS, COHORTS.assign(scenario="same"), lighter])
    rows = projected(run(cohorts=cohorts)).set_index(["scenario", "model", "sex", "year"])
    pd.testing.assert_frame_equal(rows.loc["same"], rows.loc["baseline"], check_exact=True)
    difference = rows.loc["lighter"].healthy_years - rows.loc["baseline"].healthy_years
    assert_allclose(rows.loc["lighter"].scenario_change_years, difference, atol=1e-12)
    assert not rows.loc["same"].filter(like="scenario_change").any(axis=None)
    moved = (rows.loc["lighter"].healthy_years != rows.loc["baseline"].healthy_years).groupby(
        "model"
    )
    assert moved.any().to_dict() == {name: "obesity" in name for name in moved.groups}


@pytest.mark.parametrize(
    ("change", "note"),
    [
        ({"cells": CELLS[CELLS.first_year > 2010]}, "needs 12 survey years and has 8"),
        ({"ratios": simulated.hazard_ratios().iloc[:1]}, "health_hazard_ratios"),
    ],
)
def test_a_measure_that_cannot_be_forecast_keeps_its_sullivan_figures(change, note):
    tables = run(**change)
    assert note in tables["status"].note.item()
    assert tables["observed"].healthy_years.isna().all()
    assert tables["observed"].sullivan_healthy_years.between(12, 19).all()


@pytest.mark.parametrize("kept", ["sex == 'male'", "age_start >= 65", "age_start < 70"])
def test_a_measure_that_misses_much_of_the_table_gives_no_figure(kept):
    tables = run(CELLS.query(kept))
    assert tables["status"].status.item() == "not_run"
    assert tables["health_expectancy"].empty
    assert tables["observed"].empty


def episodes(size, ratio_by_decade):
    rng = np.random.default_rng(5)
    decade, unhealthy = rng.integers(3, size=size), rng.random(size) < 0.3
    lifetime = rng.exponential(30 / np.where(unhealthy, np.take(ratio_by_decade, decade), 1))
    return pd.DataFrame(
        {
            "health_measure": "simulated",
            "sex": "male",
            "survey_year": rng.integers(1990, 2010, size),
            "stratum": rng.integers(50, size=size),
            "psu": rng.integers(2, size=size),
            "weight": rng.uniform(1, 3, size),
            "is_unhealthy": unhealthy,
            "band_start": 55 + 10 * decade,
            "entry_age": 55.0 + 10 * decade,
            "exit_age": 55 + 10 * decade + lifetime.clip(max=10),
            "died": lifetime < 10,
        }
    )


def test_hazard_ratios_and_their_interactions_are_recovered():
    level, falling = (
        hazard_ratio_table(episodes(20_000, ratios)).to_pandas().iloc[0]
        for ratios in ([2, 2, 2], [4, 2, 1])
    )
    assert abs(np.log(level.hazard_ratio / 2)) < 3 * level.log_standard_error < 0.1
    assert min(level.age_interaction_p_value, level.year_interaction_p_value) > 0.01
    assert falling.age_interaction_per_decade == pytest.approx(0.5, rel=0.1)
    assert falling.age_interaction_p_value < 1e-6


def test_few_deaths_give_a_note_and_no_ratio():
    row = hazard_ratio_table(episodes(100, [2, 2, 2])).to_pylist()[0]
    assert row["hazard_ratio"] is None
    assert "fewer than 50 deaths" in row["note"]
