"""The multistate table on the core's forecast, and its backtests, on a simulated population."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import NO_CHANGE
from cohortspan.forecast.health.all_measures import population_outlooks
from cohortspan.forecast.health.tables import healthy_life_rows
from cohortspan.forecast.life_table import person_years
from cohortspan.forecast.mortality.specifications import SPECIFICATIONS
from cohortspan.forecast.scenarios.period_rows import period_parts
from cohortspan.runtime.tables import collect
from cohortspan.studies.health.backtest import backtest
from cohortspan.studies.health.default_tables import TABLES, measure_parts
from cohortspan.studies.health.series import HealthSeries, health_series
from tests.support import simulated_health as simulated
from tests.support.risk_inputs import under

CELLS = simulated.prevalence_cells(np.random.default_rng(3))
DEATHS = simulated.death_rates(np.random.default_rng(4))
COHORTS = simulated.cohort_histories().assign(population="USA", scenario="baseline")
SETTINGS = Settings(simulations=100, last_projection_year=2030, health_backtest_step=10)
ORIGIN = 2007


def backtested(cells=CELLS, deaths=DEATHS):
    [series] = health_series(cells, deaths, simulated.hazard_ratios())
    histories = dict.fromkeys(range(1982, 2019), COHORTS)
    return backtest(series, histories, "combination", SETTINGS).cases()


def default_tables(cells=CELLS, ratios=None, settings=SETTINGS, scenarios=()):
    [([outlook], _)] = population_outlooks(cells, DEATHS, COHORTS, settings)
    ratios = simulated.hazard_ratios() if ratios is None else ratios
    series = HealthSeries.of(outlook.surveys, outlook.mortality.observed, ratios)
    tables = collect(TABLES, series.label(measure_parts(series, outlook, dict(scenarios))))
    return outlook, {name: rows.to_pandas() for name, rows in tables.items() if len(rows)}


@pytest.fixture(scope="module")
def usual():
    return default_tables()


def test_surveys_and_deaths_after_an_origin_leave_its_forecasts_unchanged():
    cells = CELLS.assign(prevalence=CELLS.prevalence * np.where(CELLS.first_year > ORIGIN, 1.2, 1))
    deaths = DEATHS.assign(death_rate=DEATHS.death_rate * np.where(DEATHS.year > ORIGIN, 1.2, 1))
    cases, changed = backtested(), backtested(cells, deaths)
    assert sorted(set(cases.origin_year)) == [1997, ORIGIN, 2017]
    early = cases.origin_year <= ORIGIN
    assert set(cases.model[early]) == {*SPECIFICATIONS, NO_CHANGE, "prevalence_trend"}
    before, after = (table[early].filter(like="forecast") for table in (cases, changed))
    pd.testing.assert_frame_equal(after, before, check_exact=True)
    assert (changed.forecast != cases.forecast)[~early].all()


def test_the_forecast_joins_the_past_and_tracks_the_truth(usual):
    rows = usual[1]["health_expectancy"].join(simulated.true_healthy_years(), on=["sex", "year"])
    by_year = rows.pivot(index="year", columns="sex", values="healthy_years")
    assert by_year.diff().loc[2019].abs().max() < 0.15
    ahead = rows[rows.model == "prevalence_trend"]
    assert (ahead.healthy_years - ahead.truth).abs().mean() < 0.3
    assert ahead.truth.between(ahead.healthy_years_lower, ahead.healthy_years_upper).all()


@pytest.mark.parametrize(
    "change",
    [{"cells": CELLS[CELLS.first_year <= 2015]}, {"ratios": simulated.hazard_ratios().iloc[:0]}],
)
def test_its_sullivan_years_are_the_cores_between_two_ages(change):
    outlook, tables = default_tables(**change)
    [core] = healthy_life_rows([outlook])
    young, old = (
        core.healthy_years[(core.age == age) & (core.sex != "both")].to_numpy() for age in (55, 85)
    )
    survivors = person_years(outlook.mortality.central.only(outlook.years).rates)[0]
    between = young - old * (survivors[..., 85] / survivors[..., 55]).ravel()
    rows = tables["health_expectancy"].sort_values(["sex", "year"])
    assert_allclose(rows.sullivan_healthy_years, between, atol=1e-6)


def test_a_scenario_acts_as_in_the_core_and_is_put_down_to_its_driver():
    risks = under(obesity_prevalence={"from_year": 2022, "multiplier": 0.5})
    outlook, tables = default_tables(scenarios={"lighter": risks})
    mortality = outlook.mortality.scaled(risks.death_ratios)
    parts = dict(period_parts(outlook.mortality, [outlook], {"lighter": risks}))
    core = parts["healthy_life_expectancy"]
    young, old = core.query("year == 2030 and sex == 'male' and age in (55, 85)").healthy_years
    survivors = person_years(mortality.central.rates[1, -1])[0]
    rows = tables["health_expectancy"].query("year == 2030 and sex == 'male'").set_index("scenario")
    between = young - old * survivors[85] / survivors[55]
    assert rows.sullivan_healthy_years["lighter"] == pytest.approx(between, abs=1e-5)

    parts = tables["changes"].query("year == 2030 and base_year == 2010 and sex == 'male'")
    gain = parts.pivot_table("change_years", "driver", "scenario", "sum").diff(axis=1).lighter
    assert gain.sum() == pytest.approx(rows.scenario_change_years["lighter"], abs=1e-8)
    assert gain.obesity > 10 * max(abs(gain.smoking), abs(gain.trend))


def test_years_past_the_last_fitted_are_forecast_beside_what_was_observed():
    settings = SETTINGS.model_copy(update={"last_fit_year": 2012})
    worse = CELLS.assign(prevalence=CELLS.prevalence * np.where(CELLS.first_year > 2012, 1.2, 1))
    plain, changed = (
        default_tables(cells, settings=settings)[1]["health_expectancy"].query("year == 2016")
        for cells in (CELLS, worse)
    )
    is_observed = plain.model == "observed"
    assert list(is_observed) == [True, True, False, False]
    assert list(plain.healthy_years.to_numpy() != changed.healthy_years.to_numpy()) == list(
        is_observed
    )


def test_the_parts_of_a_change_add_up(usual):
    lived = usual[1]["health_expectancy"].pivot(index="sex", columns="year", values="healthy_years")
    parts = usual[1]["changes"].query("year == 2030 and base_year == 2010")
    assert_allclose(parts.groupby("sex").change_years.sum(), lived[2030] - lived[2010])
    by_driver = parts.groupby("driver").change_years.sum()
    assert by_driver.obesity < 0 < by_driver.smoking
