"""Healthy life expectancy and its forecast, on simulated surveys with a known truth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cohortspan.config.settings import Settings
from cohortspan.forecast.health.outlook import HealthOutlook, headline
from cohortspan.forecast.health.prevalence import fit_prevalence
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.health.tables import healthy_life_rows
from cohortspan.forecast.life_table import AGES, person_years
from cohortspan.forecast.outlook import Outlook
from cohortspan.stats.base import FitError
from tests.support.simulated_health import cohort_histories
from tests.support.simulated_surveys import (
    DEATHS,
    surveys,
    true_healthy_years,
    true_share,
    with_odds_times,
)

SETTINGS = Settings(simulations=100, last_projection_year=2030)
NO_HISTORIES = pd.DataFrame()
ROWS = surveys(rng=np.random.default_rng(0))


@pytest.fixture(scope="module")
def mortality():
    return Outlook.fit("lee_carter", DEATHS, NO_HISTORIES, SETTINGS)


def outlook(rows, mortality, histories=None, **settings):
    chosen = SETTINGS.model_copy(update=settings)
    return HealthOutlook.fit(Surveys.from_frame(rows), mortality, histories, chosen)


def table(rows, mortality, **settings):
    [found] = healthy_life_rows([outlook(rows, mortality, **settings)])
    return found.set_index(["age", "year", "sex"]).sort_index()


def at_65(found, year, column="healthy_years"):
    return found.loc[65, year][column][["female", "male"]].to_numpy()


def test_wide_groups_give_back_the_true_curve_and_healthy_years(mortality):
    fitted = outlook(surveys(size=10**6), mortality)
    assert_allclose(
        fitted.prevalence(np.array([2015]))[0, :, 0, 30:95], true_share(2015)[:, 30:95], atol=0.01
    )
    [found] = healthy_life_rows([fitted])
    found = found.set_index(["age", "year", "sex"]).sort_index()
    assert_allclose(at_65(found, 2015), true_healthy_years(2015), atol=0.02)
    assert_allclose(at_65(found, 2015, "survey_healthy_years"), true_healthy_years(2015))


def test_a_group_is_the_mean_of_its_people(mortality):
    exposures = np.broadcast_to(np.exp(-0.05 * AGES), DEATHS.rates.shape)
    young = Outlook(replace(DEATHS, exposures=exposures), SETTINGS)
    rows = surveys([2010], size=10**7)
    for deaths, people in (
        (young, exposures[0, 0]),
        (mortality, person_years(DEATHS.rates[0, 20])[1]),
    ):
        shares = outlook(rows, deaths).prevalence(np.array([2010]))[0, 0, 0]
        groups = np.add.reduceat(shares * people, [18, 35, 55, 65, 75])
        groups /= np.add.reduceat(people, [18, 35, 55, 65, 75])
        assert_allclose(groups, rows.prevalence[rows.sex == "female"], rtol=0.015)


@pytest.mark.parametrize("end", [99, 110, 120])
def test_an_open_group_is_open_however_it_ends(mortality, end):
    closed = ROWS.assign(age_end=ROWS.age_end.fillna(end))
    pd.testing.assert_frame_equal(table(closed, mortality), table(ROWS, mortality))


def test_ages_above_a_closed_last_group_follow_the_curve(mortality):
    rows = surveys(starts=(45, 55, 65, 75, 80), size=10**5).query("age_start < 80")
    found = table(rows, mortality)
    for column in ("healthy_years", "survey_healthy_years"):
        assert_allclose(at_65(found, 2015, column), true_healthy_years(2015), atol=0.1)
    assert found.index.levels[0][0] == 45
    with pytest.raises(FitError, match="must reach 74"):
        outlook(rows.query("age_start < 65"), mortality)


def test_a_declared_break_is_no_change_in_health(mortality):
    rows = with_odds_times(surveys(), 0.6, surveys().first_year < 2010)
    declared = table(
        rows.assign(
            questionnaire_year=rows.first_year.where(rows.first_year >= 2010).clip(upper=2010)
        ),
        mortality,
    )
    assert_allclose(at_65(declared, 2005), true_healthy_years(2005), atol=0.15)
    assert (at_65(declared, 2005, "survey_healthy_years") > true_healthy_years(2005) + 1).all()
    assert (at_65(table(rows, mortality), 2005) > true_healthy_years(2005) + 1).all()


def test_a_leap_with_no_break_is_pointed_out(mortality):
    rows = with_odds_times(ROWS, 1.5, ROWS.first_year >= 2012)
    assert "leaps in 2012." in outlook(rows, mortality).note()
    declared = rows.assign(questionnaire_year=np.where(rows.first_year >= 2012, 2012, np.nan))
    thin = surveys(size=30, rng=np.random.default_rng(1))
    assert not any(outlook(one, mortality).doubts for one in (ROWS, declared, thin))


def test_a_shock_shows_in_its_own_year_and_leaves_the_forecast_alone(mortality):
    shocked = with_odds_times(ROWS, 1.5, ROWS.first_year >= 2018)
    plain, hit = (table(rows, mortality, shock_years=(2018, 2019)) for rows in (ROWS, shocked))
    pd.testing.assert_frame_equal(
        hit[hit.is_projected], plain[plain.is_projected], check_exact=True
    )
    assert (at_65(hit, 2018) < at_65(plain, 2018) - 1).all()
    assert_allclose(at_65(hit, 2017), at_65(plain, 2017), atol=0.06)


def test_the_sexes_share_a_trend_unless_the_data_insist(mortality):
    def gap_in_drift(size, rng=None):
        women = surveys(size=size, drift=-0.02, rng=rng).query("sex == 'female'")
        men = surveys(size=size, drift=0, rng=rng).query("sex == 'male'")
        pace = outlook(pd.concat([women, men]), mortality).trend.pace(np.array([2010]), AGES[65:66])
        return np.diff(pace[0].ravel()).item()

    assert gap_in_drift(50) < 0.005
    assert gap_in_drift(20_000) == pytest.approx(0.02, abs=0.003)


def test_one_year_lends_the_others_its_children(mortality):
    children = surveys([2010], starts=(0, 5, 18)).query("age_start < 18")
    fitted = outlook(pd.concat([ROWS, children]), mortality)
    [found] = healthy_life_rows([fitted])
    at_birth = found.query("age == 0 and sex == 'female'").set_index("year")
    assert at_birth.healthy_years[2015] == pytest.approx(true_healthy_years(2015, 0)[0], abs=0.4)
    assert list(at_birth.index[~at_birth.is_pattern_borrowed]) == [2010]
    assert list(at_birth.survey_healthy_years.dropna().index) == [2010]
    assert "under age 18 is borrowed from 2010" in fitted.note()


def test_eight_rounds_are_forecast_and_the_headline_is_one_that_is(mortality):
    seven = outlook(
        ROWS.query("first_year > 2012").assign(health_measure="self_rated_health"), mortality
    )
    eight = outlook(ROWS.query("first_year > 2011"), mortality)
    assert (seven.years[-1], eight.years[-1]) == (2019, 2030)
    assert "has 7" in seven.obstacle
    assert headline([seven, eight]) is eight
    nhis = outlook(ROWS.assign(health_measure="self_rated_health"), mortality)
    limitation = outlook(
        ROWS.query("first_year > 2011").assign(health_measure="activity_limitation"), mortality
    )
    assert headline([eight, nhis, limitation]) is limitation


def test_surveys_and_deaths_may_end_in_different_years(mortality):
    later = (
        table(surveys(range(2010, 2024)), mortality, shock_years=()).loc[65].xs("male", level="sex")
    )
    assert later.is_projected.idxmax() == 2020
    assert later.survey_healthy_years.last_valid_index() == 2019
    earlier = table(surveys(range(2005, 2015)), mortality).loc[65].xs("male", level="sex")
    assert earlier.is_projected.idxmax() == 2015
    assert earlier.remaining_years_lower.first_valid_index() == 2020
    for rows in (later, earlier):
        assert rows.healthy_years.diff().abs().max() < 0.3


def test_the_bounds_are_those_of_each_paths_own_life_table(mortality):
    fitted, year = outlook(ROWS, mortality), np.array([2030])
    lived = person_years(mortality.death_rates(year)[:, 1, 0, 65:], 65)[1]
    unhealthy = np.sum(lived * fitted.prevalence(year)[:, 1, 0, 65:], axis=1)
    row = table(ROWS, mortality).loc[65, 2030, "male"]
    total = lived.sum(axis=1)
    for name, paths in (("unhealthy_years", unhealthy), ("healthy_share", 1 - unhealthy / total)):
        expected = [paths[0], *np.quantile(paths[1:], [0.025, 0.975])]
        assert_allclose(row[[name, f"{name}_lower", f"{name}_upper"]].astype(float), expected, 1e-5)


def test_both_sexes_lie_between_the_two(mortality):
    found = table(ROWS, mortality).loc[65].healthy_years.unstack()
    assert found.both.between(found.male, found.female).all()


def test_paths_do_not_depend_on_the_horizon_nor_the_estimate_on_the_seed(mortality):
    years = np.arange(2020, 2026)
    usual = outlook(ROWS, mortality).prevalence(years)
    assert_allclose(
        outlook(ROWS, mortality, last_projection_year=2060).prevalence(years), usual, 1e-5
    )
    other = outlook(ROWS, mortality, seed=1).prevalence(years)
    assert_array_equal(other[0], usual[0])
    assert not np.allclose(other[1], usual[1])


def test_heavier_cohorts_to_come_have_fewer_healthy_years(mortality):
    usual = cohort_histories()
    heavier = usual.assign(obesity_at_40=usual.obesity_at_40 + 0.2 * (usual.birth_cohort >= 1995))
    rows, year = ROWS.query("age_start >= 35"), np.array([2060])
    shares = [
        outlook(rows, mortality, one, last_projection_year=2060).prevalence(year)
        for one in (usual, heavier)
    ]
    odds = [one[0, :, 0, 45] / (1 - one[0, :, 0, 45]) for one in shares]
    assert_allclose(np.log(odds[1] / odds[0]), 20 * 0.007, atol=0.03)


@pytest.mark.parametrize("size", [300, 30_000])
def test_intervals_cover_a_truth_that_wanders(size):
    """Health takes a random step each year, which the model does not assume."""
    rng, covered = np.random.default_rng(size), []
    exact = surveys(range(2000, 2015), size=size)
    for _ in range(40):
        walk = rng.normal(0, 0.012, 20).cumsum()
        rows = with_odds_times(exact, np.exp(walk[exact.first_year - 2000]), True)
        rows["prevalence"] = rng.binomial(size, rows.prevalence) / size
        fitted = fit_prevalence(Surveys.from_frame(rows), DEATHS, NO_HISTORIES, SETTINGS, 200)
        shares = fitted.at(np.array([2019]), AGES[65:90]).mean(axis=(1, 2, 3))
        odds = np.exp(walk[-1]) * true_share(2019) / (1 - true_share(2019))
        lower, upper = np.quantile(shares[1:], [0.025, 0.975])
        covered.append(lower < np.mean((odds / (1 + odds))[:, 65:90]) < upper)
    print(f"simulated: coverage {np.mean(covered):.2f}")
    assert np.mean(covered) >= 0.8
