import os
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import BACKTESTS, NO_CHANGE, SIMULATIONS, origins
from cohortspan.forecast.mortality.models import MODELS, fit_model
from cohortspan.forecast.mortality.past_forecasts import backtest_tables
from cohortspan.forecast.mortality.tables import mortality_tables
from cohortspan.runtime.cache import FOLDER_VARIABLE
from cohortspan.runtime.pool import by_population
from tests.support.forecast_inputs import as_frame, us_histories, us_observations, us_rates
from tests.support.risk_inputs import stored_risks

ORIGIN = 2000
RATES = us_rates(1990, 2003)
SETTINGS = Settings(backtest_fit_years=10, backtest_horizon=10)
FORECASTS = [name for name in BACKTESTS.types if name.startswith("forecast")]


def run(rates=RATES, observations=None):
    observations = us_observations() if observations is None else observations
    tables = backtest_tables(as_frame(rates), observations, SETTINGS)
    return {name: table.to_pandas() for name, table in tables.items()}


@pytest.fixture(scope="module")
def cases():
    return run()["backtests"]


def test_data_after_an_origin_leave_its_forecasts_unchanged(cases):
    rng, surveys = np.random.default_rng(0), us_observations()
    noise = rng.normal(0, 0.2, RATES.rates.shape) * (RATES.years > ORIGIN)[:, None]
    surveys.loc[surveys.survey_year > ORIGIN, "value"] *= 0.5
    changed = run(replace(RATES, rates=RATES.rates * np.exp(noise)), surveys)["backtests"]

    early = cases.origin_year <= ORIGIN
    assert set(cases.model[cases.origin_year == ORIGIN]) == {*MODELS, NO_CHANGE}
    pd.testing.assert_frame_equal(
        changed[early][FORECASTS], cases[early][FORECASTS], check_exact=True
    )
    assert (changed.forecast != cases.forecast)[~early].all()
    assert (changed.observed != cases.observed)[cases.year > ORIGIN].all()


def test_a_backtest_is_the_forecast_that_a_build_would_have_published(cases):
    then = Settings(first_fit_year=ORIGIN - 9, last_projection_year=2010, simulations=SIMULATIONS)
    tables = mortality_tables(
        as_frame(us_rates(1990, ORIGIN)), us_histories(ORIGIN), cases.iloc[:0], stored_risks(), then
    )
    both = cases[cases.origin_year == ORIGIN].merge(tables["life_expectancy"].to_pandas())
    assert len(both) == len(MODELS) * 2 * 3 * 4
    for measure, rows in both.groupby("measure"):
        # A backtest's bounds are in single precision.
        for end, tolerance in (("", 1e-10), ("_lower", 2e-6), ("_upper", 2e-6)):
            assert_allclose(rows[f"forecast{end}"], rows[f"{measure}{end}"], rtol=tolerance)


def test_kept_forecasts_serve_only_the_origins_that_a_revision_leaves_alone(
    cases, tmp_path, monkeypatch
):
    revised = replace(RATES, rates=RATES.rates * np.where(RATES.years > ORIGIN, 1.1, 1)[:, None])
    fresh = run(revised)["backtests"]
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    pd.testing.assert_frame_equal(run()["backtests"], cases, check_exact=True)
    # As a power cut might leave it.
    min(tmp_path.iterdir(), key=os.path.getmtime).write_bytes(b"")

    fitted = set()

    def noting_fit(model, window, simulations):
        fitted.add(window.past.years[-1])
        return fit_model(model, window, simulations)

    monkeypatch.setattr("cohortspan.forecast.mortality.past_forecasts.fit_model", noting_fit)
    pd.testing.assert_frame_equal(run(revised)["backtests"], fresh, check_exact=True)
    assert fitted == {ORIGIN + 1, ORIGIN + 2}


def test_no_change_repeats_what_was_observed_in_the_origin(cases):
    key = ["measure", "age", "sex", "year"]
    still = cases[(cases.model == NO_CHANGE) & (cases.origin_year == ORIGIN)]
    both = still.assign(year=ORIGIN).merge(cases[[*key, "observed"]].drop_duplicates(), on=key)
    assert len(both) == len(still) > 0
    assert_allclose(both.forecast, both.observed_y)


def test_origins_start_in_1985_and_are_never_shock_years():
    years = [origin for origin, _ in origins(np.arange(1950, 2025), Settings())]
    assert years == [*range(1985, 2020), 2023]


def test_a_short_series_says_what_it_needs():
    tables = run(us_rates(2010, 2019))
    assert tables["backtests"].empty
    assert list(tables["status"].status) == ["not_run"]


def test_models_that_lack_their_covariates_are_counted():
    tables = run(us_rates(1990, 2000), us_observations().iloc[:0])
    assert tables["quality"].affected_count.item() == 4
    assert "combination" in set(tables["backtests"].model)


def test_populations_that_are_run_apart_give_the_same_tables():
    short = us_rates(1990, 2000)
    other = replace(short, population="AAA", rates=short.rates * 1.1)
    inputs = pd.concat([as_frame(short), as_frame(other)]), us_observations().iloc[:0], SETTINGS
    apart, together = by_population(backtest_tables, *inputs), backtest_tables(*inputs)
    assert set(apart["backtests"]["population"].to_pylist()) == {"AAA", "USA"}
    for name, table in together.items():
        pd.testing.assert_frame_equal(apart[name].to_pandas(), table.to_pandas())
