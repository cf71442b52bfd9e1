"""Shocks that fade: on simulated rates with a known truth, on 1918, and on 2020 to 2024."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks.hmd_folders import death_rates
from benchmarks.measuring import REFERENCE_DATA
from cohortspan.config.settings import Settings
from cohortspan.forecast.life_table import expectancies
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.selection import sanity, settled
from cohortspan.forecast.mortality.window import Window
from tests.support.forecast_inputs import us_histories, us_rates
from tests.support.shared import needs_shared

NO_HISTORIES = us_histories().iloc[:0]
SHOCK = 2000
_US = us_rates(1980, 2009)
_NOISE = np.exp(np.random.default_rng(0).normal(0, 0.015, _US.rates.shape))
CALM = replace(_US, rates=_US.rates[:, :1] * 0.986 ** np.arange(30)[:, None] * _NOISE)
"""Simulated: the US rates of 1980, falling by 1.4% a year."""
LISTED_OR_NOT = pytest.mark.parametrize("listed", [(SHOCK,), ()])


def shocked(size, pace, since=SHOCK):
    years = CALM.years - since
    excess = np.where(years >= 0, size * pace ** years.clip(min=0), 0)
    return replace(CALM, rates=CALM.rates * np.exp(excess)[:, None])


def fit(rates, last, listed=(), simulations=0, first=1980, end=2025):
    settings = Settings(
        first_fit_year=first, last_fit_year=last, last_projection_year=end, shock_years=listed
    )
    return fit_model("combination", Window.cut(rates, NO_HISTORIES, settings), simulations)


def at_birth(fitted, year):
    """Over (path, sex)."""
    place = year - fitted.window.future_years[0]
    return expectancies(fitted.death_rates(NO_HISTORIES, slice(place, place + 1)))[:, :, 0, 0]


def observed(rates, year):
    return expectancies(rates.only([year]).rates)[:, 0, 0]


@cache
def without_a_shock(last):
    return at_birth(fit(CALM, last), 2025)[0]


def test_calm_years_hold_no_shock():
    assert not len(fit(CALM, 2009).unlisted_shocks)


@LISTED_OR_NOT
@pytest.mark.parametrize("pace", [0, 0.5, 0.7])
@pytest.mark.parametrize("last", [2000, 2001, 2004])
def test_a_shock_that_fades_hardly_moves_the_long_run(listed, pace, last):
    rates = shocked(0.2, pace)
    fitted = fit(rates, last, listed)
    lost = observed(CALM, SHOCK) - observed(rates, SHOCK)
    assert (np.abs(at_birth(fitted, 2025)[0] - without_a_shock(last)) < lost / 4).all()
    assert list(fitted.unlisted_shocks) == ([] if listed else [SHOCK])


def test_a_shock_year_sets_neither_trend_nor_level():
    mild, severe = (at_birth(fit(shocked(size, 0), SHOCK, (SHOCK,)), 2025) for size in (0, 0.5))
    assert_allclose(severe, mild, atol=0.03)


@LISTED_OR_NOT
def test_a_rise_that_lasts_moves_the_forecast(listed):
    truth = CALM.rates[:, 0] * 0.986**45
    lost = expectancies(truth)[:, 0] - expectancies(truth * np.exp(0.15))[:, 0]
    moved = without_a_shock(2009) - at_birth(fit(shocked(0.15, 1), 2009, listed), 2025)[0]
    assert_allclose(moved, lost, rtol=0.4)


def test_a_sudden_fall_moves_the_level_and_not_the_trend():
    fitted, calm = fit(shocked(-0.1, 1), 2001), fit(CALM, 2001)
    ratios = fitted.death_rates(NO_HISTORIES)[0] / calm.death_rates(NO_HISTORIES)[0]
    assert_allclose(ratios[:, -1, 40:90], np.exp(-0.1), atol=0.02)


def test_the_pace_of_recovery_is_learnt_from_the_next_year():
    calm = observed(CALM, 2002)
    quick, slow = (calm - at_birth(fit(shocked(0.2, p), 2001), 2002)[0] for p in (0.1, 0.8))
    assert (np.abs(quick) < 0.3).all()
    assert (slow > 1).all()


def test_an_unlisted_shock_runs_on_while_it_grows():
    rates = replace(CALM, rates=shocked(0.15, 0).rates * shocked(0.25, 0, 2001).rates / CALM.rates)
    fitted = fit(rates, 2001, simulations=5)
    assert list(fitted.unlisted_shocks) == [2000, 2001]
    counts = fitted.describe()["quality"].set_index("check_name").affected_count
    assert counts.to_dict() == {"unlisted_shock_years": 2, "forecast_starts_in_a_shock": 1}


def test_a_forecast_joins_the_last_shock_year_and_passes_the_checks():
    rates = shocked(0.2, 0.5)
    fitted = fit(rates, SHOCK, (SHOCK,), simulations=200)
    paths = fitted.death_rates(NO_HISTORIES)
    assert (paths[:, :, :1] == rates.only([SHOCK]).rates).all()
    following = at_birth(fitted, 2001)
    assert (observed(rates, SHOCK) < following[0]).all()
    assert (following[0] < observed(CALM, 2001)).all()
    lower, upper = np.quantile(following, [0.025, 0.975], axis=0)
    assert (lower < observed(shocked(0.2, 0.9), 2001)).all()
    assert (upper > observed(CALM, 2001)).all()
    assert not sanity(paths[0])["is_smooth"]
    assert all(sanity(settled(paths[0], fitted.window)).values())


@needs_shared
@pytest.mark.parametrize("country", ["SWE", "NOR", "ESP"])
def test_the_influenza_of_1918_is_found_and_fades(country):
    rates = death_rates(REFERENCE_DATA / "countries" / country)
    before, after = (fit(rates, last, first=1890, end=1935) for last in (1917, 1918))
    assert 1918 in after.unlisted_shocks
    lost = observed(rates, 1917) - observed(rates, 1918)
    assert (np.abs(at_birth(after, 1935) - at_birth(before, 1935)) < lost / 10).all()


@needs_shared
def test_new_years_of_us_rates_do_not_jolt_the_forecast():
    folders = "us/hmd", "us_2026/hmd_2025", "us_2026/hmd_2026"
    vintages = [death_rates(REFERENCE_DATA / folder) for folder in folders]
    fits = [
        fit_model("combination", Window.cut(rates, NO_HISTORIES, Settings()), simulations)
        for rates, simulations in zip(vintages, (0, 200, 0), strict=True)
    ]
    assert np.abs(np.diff([at_birth(one, 2060)[0] for one in fits], axis=0)).max() < 0.8
    forecast, outcome = at_birth(fits[1], 2024), observed(vintages[2], 2024)
    assert_allclose(forecast[0], outcome, atol=0.4)
    lower, upper = np.quantile(forecast, [0.025, 0.975], axis=0)
    assert ((lower < outcome) & (outcome < upper)).all()


def test_a_listed_year_that_is_still_to_come_slows_the_recovery():
    over, going_on = (fit(shocked(0.2, 0.5), SHOCK, years) for years in ((2000,), (2000, 2001)))
    assert (at_birth(going_on, 2001) < at_birth(over, 2001) - 0.3).all()
    assert_allclose(at_birth(going_on, 2025), at_birth(over, 2025), atol=0.01)
