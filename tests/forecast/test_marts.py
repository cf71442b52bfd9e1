"""What the default forecast promises, on whole builds."""

import pytest

from tests.support.shared import needs_shared

BUILDS = ["starter_warehouse", pytest.param("real_warehouse", marks=needs_shared)]
HEADLINE = """
    select
        model,
        count(*) as cases,
        avg(abs(forecast - observed)) as error,
        avg((observed between forecast_lower_80 and forecast_upper_80)::int) as cover_80,
        avg((observed between forecast_lower and forecast_upper)::int) as cover_95,
        avg(
            forecast_upper - forecast_lower + 40 * (
                greatest(forecast_lower - observed, 0) + greatest(observed - forecast_upper, 0)
            )
        ) as score
    from marts.forecast_backtests
    where measure = 'partial_years' and origin_year between 1985 and {} and horizon <= 10
    group by model
"""


@pytest.mark.parametrize("build", BUILDS)
def test_the_default_has_earned_its_place(build, request):
    warehouse = request.getfixturevalue(build)
    model = warehouse.sql("from marts.model_selection where is_default_model").model.item()
    scores = warehouse.sql(HEADLINE.format(2009)).set_index("model")
    default, usual = scores.loc[model], scores.loc["lee_carter"]
    assert default.cases == usual.cases == 2 * 25 * 10
    assert default.error <= 0.11
    assert usual.error == pytest.approx(0.154, abs=0.005)
    assert 0.70 <= default.cover_80 <= 0.96
    assert 0.88 <= default.cover_95 < 1
    assert default.score < usual.score


def test_the_summary_pools_to_the_cases(starter_warehouse):
    columns = ["mean_absolute_error", "coverage_80", "coverage_95", "interval_score_95"]
    pooled = starter_warehouse.sql(
        f"select {', '.join(f'weighted_avg({name}, case_count)' for name in columns)} "
        "from marts.forecast_accuracy where is_default_model "
        "and measure = 'partial_years' and is_design_origin and horizon <= 10"
    )
    cases = starter_warehouse.sql(HEADLINE.format(1999)).set_index("model").loc["combination"]
    assert list(pooled.iloc[0]) == pytest.approx(list(cases.iloc[1:]))


def test_the_default_stays_sane_to_2060(starter_warehouse):
    rates = starter_warehouse.sql(
        "from marts.period_death_rates where is_default and is_projected and age < 100"
    ).pivot(index=["sex", "year"], columns="age", values="death_rate")
    assert rates.index.get_level_values("year").max() == 2060
    assert (rates.loc[:, 30:].diff(axis=1).iloc[:, 1:] > 0).all(axis=None)
    assert (rates.loc["male"] > rates.loc["female"]).all(axis=None)
    changes = rates.groupby("sex").pct_change().abs().groupby("year").max().max(axis=1)
    # The pandemic's excess is still fading in the first years.
    assert changes.max() < 0.1
    assert changes.loc[2030:].max() < 0.05


def test_the_two_defaults_share_their_deaths(starter_warehouse):
    both = starter_warehouse.sql(
        "select total_years, sullivan_total_years, partial_years "
        "from marts.health_expectancy as health inner join marts.life_expectancy as life "
        "using (population, sex, year) where health.is_default and health.is_projected "
        "and is_headline and life.is_default and age = start_age"
    )
    assert len(both) > 70
    assert (both.sullivan_total_years - both.partial_years).abs().max() < 1e-9
    # A multistate total departs from the all-cause one: for men, by 0.15 in the observed 2021.
    assert (both.total_years - both.partial_years).abs().max() < 0.15


def test_falling_mortality_puts_cohorts_above_periods(starter_warehouse):
    rows = starter_warehouse.sql("from marts.cohort_life_expectancy where is_default and age = 0")
    assert len(rows) == 2 * len(range(1982, 2061))
    assert (rows.remaining_years - rows.period_remaining_years).between(2, 12).all()


@needs_shared
def test_the_trustees_stand_beside_the_default(real_warehouse):
    rows = real_warehouse.sql("from marts.trustees_comparison where age = 65")
    assert rows.query("year == 2019").difference_years.abs().max() < 0.4
    assert len(rows.query("year == 2060 and alternative == 'intermediate'")) == 2
