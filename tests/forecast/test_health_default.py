"""The default forecast of healthy years and the health backtests, on a simulated population."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import NO_CHANGE, SIMULATIONS
from cohortspan.forecast.life_table import expectancies
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.specifications import SPECIFICATIONS
from cohortspan.forecast.mortality.window import Window
from cohortspan.studies.health.backtest import backtest
from cohortspan.studies.health.default_tables import default_health_tables
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.prevalence_trend import PrevalenceTrend
from cohortspan.studies.health.series import health_series
from tests.support import simulated_health as simulated

CELLS = simulated.prevalence_cells(np.random.default_rng(3))
DEATHS = simulated.death_rates(np.random.default_rng(4))
COHORTS = simulated.cohort_histories().assign(population="USA", scenario="baseline")
SETTINGS = Settings(simulations=100, last_projection_year=2030, health_backtest_step=10)
ORIGIN = 2007


def series(cells=CELLS, deaths=DEATHS):
    [one] = health_series(cells, deaths, simulated.hazard_ratios(), SETTINGS)
    return one


def backtested(one):
    return backtest(one, dict.fromkeys(range(1982, 2019), COHORTS), "combination", SETTINGS).cases()


@pytest.fixture(scope="module")
def usual():
    return series()


@pytest.fixture(scope="module")
def cases(usual):
    return backtested(usual)


@pytest.fixture(scope="module")
def model(usual):
    return PrevalenceTrend.fit(FittingWindow.cut(usual, SETTINGS, 100), "combination", COHORTS)


def test_surveys_and_deaths_after_an_origin_leave_its_forecasts_unchanged(cases):
    cells = CELLS.assign(prevalence=CELLS.prevalence * np.where(CELLS.first_year > ORIGIN, 1.2, 1))
    deaths = DEATHS.assign(death_rate=DEATHS.death_rate * np.where(DEATHS.year > ORIGIN, 1.2, 1))
    changed, early = backtested(series(cells, deaths)), cases.origin_year <= ORIGIN
    assert set(cases.model[early]) == {*SPECIFICATIONS, NO_CHANGE, "prevalence_trend"}
    before, after = (table[early].filter(like="forecast") for table in (cases, changed))
    pd.testing.assert_frame_equal(after, before, check_exact=True)
    assert (changed.forecast != cases.forecast)[~early].all()


def test_origins_wait_for_the_questionnaire_that_is_reported(cases):
    assert sorted(set(cases.origin_year)) == [1997, ORIGIN, 2017]


def test_a_backtest_is_the_forecast_from_the_data_of_its_day(cases):
    then = series(CELLS[CELLS.first_year <= ORIGIN], DEATHS[DEATHS.year <= ORIGIN])
    window = FittingWindow.cut(then, Settings(last_projection_year=2018), SIMULATIONS)
    lived = PrevalenceTrend.fit(window, "combination", COHORTS).project(COHORTS).multistate()
    rows = cases.query("origin_year == @ORIGIN and model == 'prevalence_trend'")
    assert_allclose(rows.forecast, lived["healthy_years"][0].ravel(), rtol=1e-9)
    assert_allclose(
        rows.forecast_upper, np.quantile(lived["healthy_years"][1:], 0.975, axis=0).ravel()
    )


def test_the_forecast_joins_the_past_and_tracks_the_truth(usual, model):
    healthy = model.project(COHORTS).multistate()["healthy_years"]
    last = usual.observe(np.array([2018]), SETTINGS, 0).multistate()["healthy_years"]
    assert np.abs(healthy[0, :, 0] - last[0, :, 0]).max() < 0.15
    truth = simulated.true_healthy_years().unstack().loc[:, 2019:2030].to_numpy()
    assert np.abs(healthy[0] - truth).mean() < 0.3
    lower, upper = np.quantile(healthy[1:], [0.025, 0.975], axis=0)
    assert ((lower < truth) & (truth < upper)).all()


def test_its_deaths_are_the_default_life_tables_path_by_path(usual, model):
    default = fit_model("combination", Window.cut(usual.deaths, COHORTS, SETTINGS), 100)
    rates, paths = default.death_rates(COHORTS)[..., 55:85], model.project(COHORTS)
    assert_allclose(paths.death_rates, rates)
    assert_allclose(
        paths.multistate()["total_years"][0], expectancies(rates[0], 55)[..., 0], atol=0.1
    )


def test_years_after_the_last_survey_take_their_observed_deaths():
    shorter = series(CELLS[CELLS.first_year <= 2015])
    model = PrevalenceTrend.fit(FittingWindow.cut(shorter, SETTINGS, 0), "combination", COHORTS)
    rates = model.project(COHORTS).death_rates
    assert_allclose(rates[0, :, :3], shorter.deaths.rates[:, -3:, 55:85])
    assert_allclose(rates[0, :, 3:], model.mortality.death_rates(COHORTS)[0, ..., 55:85])


def test_a_scenario_flows_through_and_its_parts_add_up(usual):
    lighter = COHORTS.obesity_at_40 - 0.1 * (COHORTS.birth_cohort >= 1965)
    cohorts = pd.concat([COHORTS, COHORTS.assign(scenario="lighter", obesity_at_40=lighter)])
    defaults = pd.DataFrame({"population": ["USA"], "default_model": "combination"})
    past = COHORTS.assign(origin_year=0)
    tables = default_health_tables(
        CELLS, DEATHS, simulated.hazard_ratios(), cohorts, past, defaults, SETTINGS
    )
    lived = tables["health_expectancy"].to_pandas().query("year == 2030")
    lived = lived.pivot(index="sex", columns="scenario", values="healthy_years")
    assert (lived.lighter > lived.baseline + 0.05).all()

    parts = tables["changes"].to_pandas().query("year == 2030 and base_year == 2010")
    base = usual.observe(np.array([2010]), SETTINGS, 0).multistate()["healthy_years"][0]
    assert_allclose(parts.pivot_table("change_years", "sex", "scenario", "sum"), lived - base)
    gain = parts.pivot_table("change_years", "driver", "scenario", "sum").diff(axis=1).lighter
    assert gain.obesity > 5 * max(abs(gain.smoking), abs(gain.trend))


def test_no_forecast_starts_from_a_round_that_spans_a_shock_year():
    pooled = CELLS[CELLS.last_year != 2006].copy()
    pooled.loc[pooled.last_year == ORIGIN, "first_year"] = 2006
    settings = SETTINGS.model_copy(update={"shock_years": (2006,)})
    histories = dict.fromkeys(range(1982, 2019), COHORTS.iloc[:0])
    cases = backtest(series(pooled), histories, "lee_carter", settings).cases()
    assert set(cases.origin_year) == {1997, ORIGIN + 1}
