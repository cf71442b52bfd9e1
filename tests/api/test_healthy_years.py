"""`sullivan`, `forecast_health` and the backtest of health, alone and beside a warehouse."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan import (
    InputError,
    backtest,
    forecast_health,
    forecast_mortality,
    open_warehouse,
    sullivan,
)
from tests.support.forecast_inputs import as_frame
from tests.support.shared import SHARED_DATA, needs_shared
from tests.support.simulated_surveys import DEATHS, surveys, true_healthy_years, with_odds_times

RATES = as_frame(DEATHS).query("age < 100").drop(columns="exposure")
ROWS = surveys().dropna(axis=1, how="all")
SMALL = {"simulations": 100, "last_projection_year": 2030}


@pytest.fixture(scope="module")
def mortality():
    return forecast_mortality(RATES, "lee_carter", **SMALL)


@pytest.fixture(scope="module")
def forecast(mortality):
    return forecast_health(mortality, ROWS)


def test_sullivan_matches_a_case_worked_on_paper():
    # Of 21 who reach 84, 19 reach 85. They live 20 years at 84, and 19 x 5 later.
    rates = pd.DataFrame({"age": ["84", "85+"], "death_rate": [0.1, 0.2]})
    cells = pd.DataFrame({"age": [84, 85], "prevalence": [0.2, 0.5], "sample_size": [100, 25]})
    rows = sullivan(rates, cells)
    assert_allclose(rows.healthy_years, [(20 * 0.8 + 95 * 0.5) / 21, 2.5])
    assert_allclose(rows.standard_error, [np.hypot(20 * 0.04, 95 * 0.1) / 21, 0.5])
    # One group's error is common to its ages, and does not average out over them.
    one_group = sullivan(rates, pd.DataFrame({"age": ["84+"], "prevalence": 0.5, "se": 0.1}))
    assert_allclose(one_group.standard_error, 0.1 * one_group.remaining_years)


@needs_shared
def test_sullivan_reproduces_the_guides_example():
    guide = pd.read_csv(SHARED_DATA / "published/sullivan_guide_example.csv")
    with pytest.warns(UserWarning, match="85 and over"):
        rows = sullivan(guide[["age", "death_rate"]], guide[["age", "prevalence"]])
    assert_allclose(rows.healthy_years[1:], guide.disability_free_years[1:], atol=1e-9)
    # The guide's infants die with a chance of 0.00361, and its death rate implies 0.00367.
    assert rows.healthy_years[0] == pytest.approx(guide.disability_free_years[0], abs=0.006)
    assert rows.standard_error.isna().all()


def test_sullivan_is_the_forecasts_direct_figure(forecast):
    direct = sullivan(RATES, ROWS)
    both = direct.merge(forecast.healthy_life_expectancy(), on=["sex", "year", "age"])
    assert len(both) == len(direct) == 3 * 20 * 93
    assert_allclose(both.healthy_years_x, both.survey_healthy_years)
    assert_allclose(both.healthy_years_upper_x, both.survey_healthy_years_upper)


def test_sullivan_takes_an_abridged_table_whose_groups_are_not_the_surveys():
    single = sullivan(RATES.query("year == 2010"), surveys([2010], starts=(18, 33, 62, 78, 90)))
    table = (
        forecast_mortality(RATES, "lee_carter", **SMALL)
        .life_tables()
        .query("year == 2010 and sex == 'male'")
    )
    table["age"] = (table.age // 5 * 5).clip(upper=95)
    table["deaths"] = table.death_rate * table.years_lived
    counts = (
        table.groupby("age")[["deaths", "years_lived"]]
        .sum()
        .rename(columns={"years_lived": "exposure"})
    )
    abridged = sullivan(counts, surveys([2010], starts=(18, 33, 62, 78, 90)).query("sex == 'male'"))
    both = abridged.merge(single, on=["sex", "age"]).query("age <= 85")
    assert list(both.age) == list(range(20, 90, 5))
    assert_allclose(both.healthy_years_x, both.healthy_years_y, atol=0.02)


def test_a_forecast_shows_its_figures_paths_and_breaks(mortality, forecast):
    row = (
        forecast.healthy_life_expectancy()
        .query("sex == 'male' and year == 2030 and age == 65")
        .iloc[0]
    )
    figure = f"{row.healthy_years:.1f} ({row.healthy_years_lower:.1f}-"
    assert figure in repr(forecast)
    assert figure in forecast._repr_html_()
    assert dict(forecast.paths.sizes) == {"path": 100, "sex": 2, "year": 11, "age": 93}
    broken = ROWS.assign(questionnaire_year=np.where(ROWS.first_year >= 2012, 2012, np.nan))
    chart = forecast_health(mortality, broken).plot()
    assert [line.x0 for line in chart.layout.shapes] == [2011.5]


def test_nhis_s_own_breaks_are_known(mortality):
    rows = with_odds_times(ROWS, 1.5, ROWS.first_year == 2019).assign(
        health_measure="Self-rated health"
    )
    found = (
        forecast_health(mortality, rows)
        .healthy_life_expectancy()
        .query("age == 65 and sex == 'male'")
    )
    assert set(found.questionnaire_year.dropna()) == {1997, 2019}
    assert found.healthy_years.diff().abs().max() < 0.3


def test_one_sex_with_plain_labels_gives_nearly_the_same(forecast):
    men = forecast_mortality(RATES.query("sex == 'male' and age >= 50"), "lee_carter", **SMALL)
    cells = ROWS.query("sex == 'male'")
    cells = pd.DataFrame(
        {
            "Year": cells.first_year,
            "Age": cells.age_start,
            "prevalence": cells.prevalence,
            "sample_size": 4000,
        }
    )
    rows = forecast_health(men, cells, last_projection_year=2025).healthy_life_expectancy()
    assert (set(rows.sex), rows.age.min(), rows.year.max()) == ({"male"}, 50, 2025)
    row = rows.query("year == 2015 and age == 65").iloc[0]
    assert row.healthy_years == pytest.approx(true_healthy_years(2015)[1], abs=0.1)
    usual = forecast.healthy_life_expectancy().query("year == 2015 and age == 65 and sex == 'male'")
    assert row.survey_healthy_years_upper == pytest.approx(usual.survey_healthy_years_upper.item())


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (ROWS.assign(prevalence=ROWS.prevalence * 100), "not a percentage"),
        (ROWS.drop(columns="sample_size"), "neither a standard_error nor a sample_size"),
        (ROWS.drop(columns=["first_year", "last_year"]).head(10), "lacks the column year"),
        (pd.concat([ROWS, ROWS.head(1)]), "ages overlap"),
        (ROWS.query("sex == 'male'"), "its sexes are male"),
        (ROWS.assign(population="JPN"), "no rows for USA, only JPN"),
        (ROWS.query("first_year > 2014"), "needs 8 survey rounds"),
        (ROWS.rename(columns={"prevalence": "share"}), "lacks the column prevalence"),
    ],
)
def test_a_frame_that_cannot_be_used_is_refused_with_the_cause(mortality, cells, message):
    with pytest.raises(InputError, match=message):
        forecast_health(mortality, cells)


def test_a_backtest_gains_healthy_life_expectancy():
    rates = RATES.query("year >= 2007")
    rows = backtest(rates, ROWS).query("measure == 'healthy_life_expectancy'")
    assert set(rows.origin_year) == {2016, 2017, 2018}
    assert set(rows.model[rows.is_default_model]) == {"prevalence_trend"}
    with pytest.raises(InputError, match="needs 8"), pytest.warns(match="is not tested"):
        backtest(rates, ROWS.query("first_year > 2014"))


def test_the_api_gives_the_warehouses_numbers(starter_warehouse):
    release = open_warehouse(starter_warehouse.root)
    cells = release.query("from health_prevalence where health_measure = 'self_rated_health'")
    ours = forecast_health(release.forecast(), cells).healthy_life_expectancy()
    theirs = release.query(
        "from healthy_life_expectancy where is_headline and is_default order by sex, year, age"
    )
    pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, rtol=1e-5)
