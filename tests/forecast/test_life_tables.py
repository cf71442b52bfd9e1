"""Period and cohort life tables, annuities and the old-age curve."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import expit

from cohortspan.config.settings import Settings
from cohortspan.forecast import outlook as outlook_module
from cohortspan.forecast.base import DeathRates
from cohortspan.forecast.cohort_tables import cohort_table_rows
from cohortspan.forecast.life_table import AGES, expectancies
from cohortspan.forecast.old_ages import close_tables
from cohortspan.forecast.outlook import Outlook
from cohortspan.forecast.period_tables import life_table_rows
from tests.support.forecast_inputs import us_histories, us_rates

SETTINGS = Settings(simulations=100, last_projection_year=2050)
CURVE = expit(-2.9 + 0.12 * (AGES - 80))
UNKNOWN = np.full(len(AGES), np.nan)


def fit(observed=None):
    return Outlook.fit("combination", observed or us_rates(2000, 2019), us_histories(), SETTINGS)


def test_an_annuity_worked_on_paper():
    # Half die each year, so at 25% the payments are worth 1, 0.4, 0.16 and so on: 1 / 0.6 in all.
    rates = np.full((2, 120, len(AGES)), 2 / 3)
    observed = DeathRates("X", np.arange(1900, 2020), rates, rates * np.nan)
    rows = cohort_table_rows(Outlook(observed, Settings(discount_rate=0.25)))
    assert rows.birth_year.max() == 1909
    cohort = rows.query("sex == 'both' and birth_year == 1905").set_index("age")
    assert_allclose(cohort.annuity_factor[[60, 108, 109, 110]], [1 / 0.6, 1.56, 1.4, 1])


def test_a_cohort_follows_each_paths_diagonal():
    outlook = fit()
    rows = cohort_table_rows(outlook).query("sex == 'male' and birth_year == 1938").set_index("age")
    assert (rows.index.min(), rows.survivors.iloc[0]) == (62, 1)
    past = np.broadcast_to(outlook.observed.rates, (101, *outlook.observed.rates.shape))
    paths = np.concatenate([past, outlook.death_rates(outlook.projected_years)], axis=2)
    for age in (65, 90):
        rates = paths[:, 1, 1938 + AGES[age:] - 2000, AGES[age:]]
        alive = np.cumprod((2 - rates[:, :-1]) / (2 + rates[:, :-1]), axis=1)
        annuities = 1 + alive @ 1.03 ** -np.arange(1.0, alive.shape[1] + 1)
        by_hand = {"remaining_years": expectancies(rates, age)[:, 0], "annuity_factor": annuities}
        for name, values in by_hand.items():
            found = rows.loc[age, [name, f"{name}_lower", f"{name}_upper"]].astype(float)
            assert_allclose(found, [values[0], *np.quantile(values[1:], [0.025, 0.975])], 1e-5)


def test_both_sexes_leave_the_observed_years_with_no_step():
    observed = us_rates(2000, 2019)
    # Three men to each woman is far from what the life tables' survivors would say.
    exposures = np.broadcast_to(np.reshape([1.0, 3.0], (2, 1, 1)), observed.rates.shape)
    rows = pd.concat(life_table_rows(fit(replace(observed, exposures=exposures))))
    years = rows.query("age == 65").pivot(index="year", columns="sex", values="remaining_years")
    weight = (years.both - years.male) / (years.female - years.male)
    assert weight[2019] == pytest.approx(0.25, abs=0.03)
    assert weight.diff().abs().max() < 0.01


def test_paths_too_many_to_hold_give_the_same_tables(monkeypatch):
    held = cohort_table_rows(fit())
    monkeypatch.setattr(outlook_module, "_MOST_PATH_YEARS_HELD", 0)
    pd.testing.assert_frame_equal(cohort_table_rows(fit()), held, rtol=1e-5)


def test_the_curve_is_recovered_from_a_small_population():
    exposures = 2000 * np.exp(-np.cumsum(CURVE) + np.sum(CURVE[:80]))
    deaths = np.random.default_rng(3).poisson(exposures * CURVE, (400, len(AGES)))
    closed, _ = close_tables(deaths / exposures, np.broadcast_to(exposures, deaths.shape))
    assert closed[:, 105].mean() == pytest.approx(CURVE[105], rel=0.02)


@pytest.mark.parametrize("exposures", [UNKNOWN, np.where(AGES < 90, 1000, 2.0) * (AGES < 92)])
def test_a_few_wild_rates_do_not_bend_the_curve(exposures):
    rates = np.concatenate([CURVE[:91], [CURVE[91] / 10], np.zeros(19)])
    closed, is_modelled = close_tables(rates, exposures)
    assert_allclose(closed, CURVE, rtol=0.01)
    assert is_modelled.argmax() == 91


def test_a_producers_own_curve_is_kept():
    rates = 0.6 * CURVE
    assert_allclose(close_tables(rates, UNKNOWN)[0], rates)
    rates[107] = rates[106]
    assert close_tables(rates, UNKNOWN)[1].argmax() == 100


@given(st.lists(st.floats(0, 3), min_size=20, max_size=20), st.booleans())
def test_the_curve_never_falls(old_rates, has_exposures):
    rates = np.concatenate([CURVE[:80], old_rates, UNKNOWN[100:]])
    closed, _ = close_tables(rates, np.full(len(AGES), 50.0) if has_exposures else UNKNOWN)
    assert np.all(np.diff(closed[100:]) > 0)
