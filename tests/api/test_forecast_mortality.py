"""`forecast_mortality` and `backtest`, alone and beside a warehouse."""

import subprocess
import sys

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan import InputError, backtest, forecast_mortality, open_warehouse, read_hmd
from tests.support.forecast_inputs import as_frame, us_rates
from tests.support.shared import SHARED_DATA, needs_shared

RATES = as_frame(us_rates(1995, 2019)).query("age < 100").drop(columns="exposure")
SMALL = {"simulations": 100, "last_projection_year": 2030}


@pytest.fixture(scope="module")
def forecast():
    return forecast_mortality(RATES, **SMALL)


def assert_same_rows(ours, theirs, key):
    ours, theirs = (rows.sort_values(key).reset_index(drop=True) for rows in (ours, theirs))
    pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, rtol=1e-5)


def test_the_intervals_are_those_of_the_paths(forecast):
    assert dict(forecast.paths.sizes) == {"path": 100, "sex": 2, "year": 11, "age": 111}
    row = forecast.life_tables().query("sex == 'male' and year == 2030 and age == 70")
    draws = forecast.paths.sel(sex="male", year=2030, age=70)
    assert_allclose(
        row[["death_rate_lower", "death_rate_upper"]].iloc[0], draws.quantile([0.025, 0.975])
    )


def test_it_shows_a_summary_and_a_fan(forecast):
    last = forecast.life_tables().query("sex == 'male' and year == 2030 and age == 65").iloc[0]
    figure = f"{last.remaining_years:.1f} ({last.remaining_years_lower:.1f}-"
    assert figure in repr(forecast)
    assert figure in forecast._repr_html_()
    traces = {trace.name: trace for trace in forecast.plot(65).data}
    assert traces["male, forecast"].y[-1] == last.remaining_years
    assert last.remaining_years < max(traces["male, 80% interval"].y) < last.remaining_years_upper
    assert max(traces["male, 95% interval"].y) == last.remaining_years_upper


@pytest.mark.parametrize("model", ["combination", "lee_carter", "poisson_lee_carter"])
def test_one_sex_at_an_actuarys_ages_gives_nearly_the_same(model):
    men = RATES.query("sex == 'male' and 55 <= age <= 89").drop(columns="population")
    counts = men.assign(Deaths=men.death_rate * 1e6, Exposures=1e6, sex="M").drop(
        columns="death_rate"
    )
    with pytest.warns(UserWarning, match="end at age 89"):
        alone = forecast_mortality(counts, model, **SMALL)
    assert list(alone.paths.sex) == ["male"]
    for table in (alone.life_tables(), alone.cohort_life_tables()):
        assert (set(table.sex), table.age.min()) == ({"male"}, 55)
        assert_allclose(table.query("age == 55").survivors, 1)
    ours, whole = (
        one.life_tables().query("sex == 'male' and year == 2030 and age == 65").iloc[0]
        for one in (alone, forecast_mortality(RATES, model, **SMALL))
    )
    assert ours.remaining_years == pytest.approx(whole.remaining_years, abs=0.35)


def test_an_open_last_age_keeps_its_life_expectancy(forecast):
    rows = forecast.life_tables().query("not is_projected and sex != 'both'")
    young = rows.query("age < 85")
    old = rows.query("age == 85").assign(
        age="85+", death_rate=lambda rows: 1 / rows.remaining_years
    )
    table = forecast_mortality(pd.concat([young, old]), **SMALL).life_tables()
    assert_allclose(
        table.query("age == 0 and not is_projected and sex != 'both'").remaining_years,
        young.query("age == 0").remaining_years,
    )


@pytest.mark.parametrize(
    ("rates", "keywords", "cause"),
    [
        (RATES.drop(columns="year"), {}, "lacks the column year"),
        (RATES.query("year > 2014"), {}, "needs 10 years"),
        (RATES.query("age % 5 == 0"), {}, "needs single ages"),
        (pd.concat([RATES, RATES.assign(population="CAN")]), {}, "one at a time"),
        (RATES, {"model": "lee-carter"}, "Use lee_carter"),
        (RATES, {"model": "smoking"}, "needs a cohort_histories"),
        (RATES, {"simulatons": 200}, "Did you mean simulations"),
        (RATES, {"cohort_histories": RATES}, "lacks the column birth_cohort"),
    ],
)
def test_what_cannot_be_forecast_is_refused(rates, keywords, cause):
    with pytest.raises(InputError, match=cause):
        forecast_mortality(rates, **keywords)


def test_a_backtest_keeps_to_the_sex_and_ages_given(starter_warehouse):
    with pytest.warns(UserWarning, match="end at age 89"):
        rows = backtest(RATES.query("sex == 'male' and 60 <= age <= 89 and year < 2008"))
    assert list(rows) == list(starter_warehouse.sql("from marts.forecast_backtests limit 1"))
    assert set(zip(rows.sex, rows.age, strict=True)) == {("male", 60), ("male", 65)}
    errors = (rows.forecast - rows.observed).abs().groupby(rows.model).mean()
    assert errors[rows.model[rows.is_default_model].iloc[0]] < errors["no_change"]


def test_a_notebook_loads_neither_dbt_nor_great_expectations(tmp_path):
    RATES.to_csv(tmp_path / "rates.csv")
    program = (
        "import sys, pandas, cohortspan as c; rates = pandas.read_csv('rates.csv'); c.read_hmd; "
        "c.backtest; c.life_table(rates); c.forecast_mortality(rates, simulations=100).paths; "
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert not {"dbt", "great_expectations"} & set(loaded.split())


def test_a_release_gives_its_own_forecast_and_exports_the_paths(
    starter_warehouse, command, tmp_path
):
    release = open_warehouse(starter_warehouse.root)
    forecast = release.forecast("United States")
    assert_same_rows(forecast.life_tables(), release.mart("life_tables"), ["sex", "year", "age"])
    file = tmp_path / "paths.parquet"
    command("export", "--paths", file, "--warehouse", starter_warehouse.root)
    rows = pd.read_parquet(file, filters=[("year", "=", 2040), ("age", "=", 65)])
    assert list(rows) == ["population", "path", "sex", "year", "age", "death_rate"]
    exported = rows.pivot(index="path", columns="sex", values="death_rate")
    assert_allclose(exported, forecast.paths.sel(year=2040, age=65))
    with pytest.raises(InputError, match="no forecast for JPN"):
        release.forecast("Japan")


def test_a_release_that_this_code_did_not_make_says_to_build_again(starter_warehouse, stored):
    with pytest.raises(InputError, match="Build again"):
        open_warehouse(stored).forecast()
    release = open_warehouse(starter_warehouse.root)
    release.record["settings"]["seed"] += 1
    with pytest.raises(InputError, match="another version"):
        release.forecast()


@needs_shared
def test_a_notebook_and_a_warehouse_give_the_same_numbers(real_warehouse):
    release = open_warehouse(real_warehouse.root)
    forecast = forecast_mortality(
        read_hmd(SHARED_DATA / "us/hmd"), cohort_histories=release.mart("cohort_histories")
    )
    assert_same_rows(forecast.life_tables(), release.mart("life_tables"), ["sex", "year", "age"])
    cohorts = release.mart("cohort_life_tables")
    assert_same_rows(forecast.cohort_life_tables(), cohorts, ["sex", "birth_year", "age"])
