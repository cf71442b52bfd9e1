"""Backtests of healthy life expectancy, on simulated surveys."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.settings import Settings
from cohortspan.forecast.health.outlook import HealthOutlook
from cohortspan.forecast.health.past_forecasts import backtest_parts
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.health.tables import healthy_life_rows
from cohortspan.forecast.outlook import Outlook
from tests.support.simulated_surveys import DEATHS, surveys, true_healthy_years, with_odds_times

ROWS = surveys(range(2004, 2020), size=20_000).assign(standard_error=0.003)


def backtested(rows=ROWS, deaths=DEATHS, **settings):
    parts = backtest_parts(
        [Surveys.from_frame(rows)], deaths, "lee_carter", {}, Settings(**settings)
    )
    return dict(parts)["backtests"]


@pytest.fixture(scope="module")
def cases():
    return backtested()


def test_every_origin_is_scored_against_the_direct_figure_beside_two_baselines(cases):
    assert set(cases.origin_year) == set(range(2011, 2019))
    for (model, year), rows in cases.query("origin_year == 2012").groupby(["model", "year"]):
        assert_allclose(rows.observed, true_healthy_years(year))
        if model == "no_change":
            assert_allclose(rows.forecast, true_healthy_years(2012))
    # Health improves steadily here, so the last prevalence must fall short of the trend.
    forecasts = cases.pivot(
        index=["origin_year", "year", "sex"], columns="model", values="forecast"
    )
    assert (forecasts.no_change < forecasts.last_prevalence).all()
    assert (forecasts.last_prevalence < forecasts.prevalence_trend).all()


def test_what_comes_after_an_origin_leaves_its_forecasts_unchanged(cases):
    rows = with_odds_times(ROWS, 1.3, ROWS.first_year > 2014)
    deaths = replace(DEATHS, rates=DEATHS.rates * np.where(DEATHS.years > 2014, 1.2, 1)[:, None])
    changed, is_early = backtested(rows, deaths), cases.origin_year <= 2014
    pd.testing.assert_series_equal(
        changed.forecast[is_early], cases.forecast[is_early], check_exact=True
    )
    assert (changed.forecast != cases.forecast)[~is_early].all()


def test_a_backtest_is_the_forecast_of_its_day(cases):
    then = DEATHS.only(np.arange(2015))
    mortality = Outlook.fit(
        "lee_carter", then, pd.DataFrame(), Settings(simulations=100, last_projection_year=2019)
    )
    outlook = HealthOutlook.fit(Surveys.from_frame(ROWS.query("first_year <= 2014")), mortality)
    [rows] = healthy_life_rows([outlook])
    both = cases.query("origin_year == 2014 and model == 'prevalence_trend'").merge(
        rows, on=["sex", "year", "age"]
    )
    assert len(both) == 10
    assert_allclose(both.forecast, both.healthy_years, atol=0.02)


def test_the_bounds_allow_for_the_error_of_the_figure_that_they_meet(cases):
    noisy = backtested(ROWS.assign(standard_error=np.where(ROWS.first_year == 2019, 0.03, 0.003)))
    widening = (noisy.forecast_upper - noisy.forecast_lower) / (
        cases.forecast_upper - cases.forecast_lower
    )
    assert widening[cases.year == 2019].min() > 1.2
    assert_allclose(widening[cases.year < 2019].dropna(), 1)


def test_no_forecast_starts_within_a_round_or_from_one_that_touches_a_shock():
    rows = ROWS.query("first_year not in (2014, 2017)").copy()
    rows["last_year"] += rows.first_year.isin((2013, 2016))
    assert set(backtested(rows, shock_years=(2016,)).origin_year) == {2011, 2012, 2014, 2015, 2018}


def test_a_round_that_overlaps_the_origin_is_not_yet_known():
    pooled = ROWS.assign(last_year=ROWS.first_year + 2)
    usual, changed = (
        backtested(rows).query("origin_year == 2015").forecast
        for rows in (pooled, with_odds_times(pooled, 1.3, pooled.last_year > 2015))
    )
    assert len(usual) == 3 * 2 * 4
    pd.testing.assert_series_equal(changed, usual, check_exact=True)
