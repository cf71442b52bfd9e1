"""The main marts of a whole build on the reference extracts, against independent figures."""

import numpy as np
import pandas as pd
import pytest

from cohortspan.forecast.mortality.specifications import SPECIFICATIONS
from tests.support.shared import SHARED_DATA, needs_shared

pytestmark = needs_shared


def test_life_expectancy_matches_hmd_life_tables(real_warehouse):
    theirs = pd.concat(
        pd.read_csv(next((SHARED_DATA / "us/hmd").glob(f"{sex[0]}ltper*")), sep=r"\s+", skiprows=2)
        .query("Age in ('0', '40', '65')")
        .assign(sex=sex, year=lambda rows: rows.Year, age=lambda rows: rows.Age.astype(int))
        for sex in ("female", "male")
    )
    both = theirs.merge(real_warehouse.sql("from marts.life_tables where not is_projected"))
    assert len(both) == 2 * 3 * 89
    assert (both.remaining_years - both.ex).abs().max() < 0.03


def test_years_lived_to_84_match_the_paper(real_warehouse):
    rows = real_warehouse.sql(
        "from marts.published_comparison "
        "where paper = 'Cao (2016)' and quantity = 'observed: total_years'"
    )
    assert rows.computed.count() == 8
    assert (rows.computed - rows.published).abs().max() < 0.03


@pytest.mark.parametrize(
    ("measure", "female", "male"),
    [("activity_limitation", 17.97, 17.31), ("self_rated_health", 20.13, 18.58)],
)
def test_sullivan_years_match_the_unsmoothed_2017_survey(real_warehouse, measure, female, male):
    rows = real_warehouse.sql(
        f"from marts.health_expectancy where health_measure = '{measure}' and year = 2017 "
        "and is_default order by sex"
    )
    core = real_warehouse.sql(
        f"from marts.healthy_life_expectancy where health_measure = '{measure}' and year = 2017 "
        "and is_default and sex != 'both' and age in (55, 85) order by sex, age"
    )
    alive = (
        real_warehouse.sql(
            "from marts.life_tables where year = 2017 and sex != 'both' and age in (55, 85) "
            "order by sex, age"
        )
        .survivors.to_numpy()
        .reshape(2, 2)
    )
    smoothed, direct = (
        -np.diff(core[name].to_numpy().reshape(2, 2) * alive).ravel() / alive[:, 0]
        for name in ("healthy_years", "survey_healthy_years")
    )
    assert list(direct) == pytest.approx([female, male], abs=0.02)
    assert list(rows.sullivan_healthy_years) == pytest.approx(smoothed, abs=1e-6)


def test_self_rated_health_is_forecast_by_every_specification(real_warehouse):
    rows = real_warehouse.sql(
        "from marts.health_expectancy where is_headline and is_projected and scenario = 'baseline'"
    )
    assert set(rows.health_measure) == {"self_rated_health"}
    assert set(rows.query("year == 2060").model) >= set(SPECIFICATIONS)
    assert rows.healthy_years.between(rows.healthy_years_lower, rows.healthy_years_upper).all()


def test_the_full_2017_files_win_their_year_and_the_subsample_wins_none(real_warehouse):
    rows = real_warehouse.sql(
        "select distinct first_year, input_origin from marts.health_prevalence "
        "where health_measure = 'self_rated_health'"
    )
    assert len(rows) == 38
    assert list(rows.first_year[rows.input_origin == "extracts"]) == [2017]


def test_hazard_ratios_are_fitted_only_where_deaths_are_linked(real_warehouse):
    rows = real_warehouse.sql("from marts.health_hazard_ratios where is_default")
    is_linked = rows.health_measure.str.startswith("nhanes")
    assert set(rows[is_linked].input_origin) == {"extracts"}
    assert rows[is_linked].age_interaction_p_value.between(0, 1).all()
    assert set(rows[~is_linked].hazard_ratio) == {2.02, 2.10}


def test_cisnet_and_recall_agree_on_cohorts_that_were_asked_young(real_warehouse):
    years = real_warehouse.sql(
        "from marts.cohort_histories where scenario = 'baseline' "
        "and birth_cohort between 1960 and 1980"
    ).pivot_table("years_smoked_before_40", ["sex", "birth_cohort"], "source")
    assert (years.cisnet - years.survey_recall).abs().max() < 1.5
