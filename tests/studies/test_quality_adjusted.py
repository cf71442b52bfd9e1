import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.scenario_keys import BMI_CLASSES, Scenario
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.cohort_histories import BIRTH_COHORTS, BIRTH_YEARS
from cohortspan.studies.obesity.inputs import Inputs as BmiInputs
from cohortspan.studies.quality_adjusted.effects import Inputs, project_quality_adjusted
from cohortspan.studies.quality_adjusted.groups import SMOKING
from cohortspan.studies.quality_adjusted.projection import hazard_draws
from cohortspan.studies.quality_adjusted.scenario_shares import Scenarios, from_smoking_rates
from cohortspan.studies.scenario_histories import Baseline, SmokingRates

GROUPS = {"smoking_status": SMOKING, "bmi_class": BMI_CLASSES}
HISTORIES = grid_frame(
    {"sex": SEXES, "birth_cohort": BIRTH_COHORTS},
    population="XYZ",
    years_smoked_before_40=8.0,
    obesity_at_40=0.3,
)
# Half start at 20, and a tenth of smokers quit each year.
SHAPE = (2, len(BIRTH_YEARS), 40)
RATES = SmokingRates(np.broadcast_to(0.5 * (np.arange(40) == 20), SHAPE), np.full(SHAPE, 0.1))


def smokers(year):
    """The odds of smoking are 1 to 1 in 2010, and halve every ten years."""
    return 1 / (1 + 2 ** ((year - 2010) / 10))


def obese(year):
    return 1 / (1 + 3 * 2 ** ((2010 - year) / 20))


def surveys(years):
    return pd.concat(
        grid_frame(
            {"age": range(20, 85, 5), **GROUPS},
            population="XYZ",
            first_year=year,
            last_year=year,
            effective_sample_size=400.0,
            share=np.tile(
                np.outer(
                    [1 - smokers(year), 0, 0, smokers(year)], [1 - obese(year), 0, 0, obese(year)]
                ),
                (13, 1, 1),
            ),
        )
        for year in years
    )


HAZARD_RATIOS = grid_frame(
    {"from_age": [18, 60], **GROUPS},
    population="XYZ",
    variant="main",
    hazard_ratio=np.tile(np.outer([1, 1, 1.5, 3], [1, 1, 1, 2]), (2, 1, 1)),
    log_standard_error=0.1,
    covariance=np.nan,
)
UTILITIES = pd.DataFrame(
    {
        "population": "XYZ",
        "term": ["current_smoker", *BMI_CLASSES[1:], "mean_utility"],
        "age": [np.nan] * 4 + [50],
        "value": [0.05, 0, 0, 0.1, 0.8],
        "standard_error": np.nan,
    }
)


def project(survey_years=(2000, 2005, 2010), **settings):
    """A population whose death rate is 0.02 at every age, so that it expects 50 more years."""
    chosen = Settings(**{"simulations": 100, "base_year": 2010} | settings)
    rates = grid_frame(
        {"sex": SEXES, "year": range(2005, 2020), "age": range(111)},
        population="XYZ",
        death_rate=0.02,
        exposure=np.nan,
    )
    baseline = Baseline(HISTORIES, RATES, BmiInputs("XYZ", [], [], {}))
    cohorts = pd.concat(
        baseline.cohorts(scenario).assign(population="XYZ", scenario=name)
        for name, scenario in {"baseline": Scenario(), **chosen.scenarios}.items()
    )
    inputs = Inputs.for_each_population(
        rates, surveys(survey_years), HAZARD_RATIOS, UTILITIES, chosen
    )
    tables = project_quality_adjusted(inputs, Scenarios({"XYZ": baseline}, cohorts, chosen))
    return {name: table.to_pandas() for name, table in tables.items()}


def expected(smoking_share, obese_share):
    years = 50 * (2 * 1.25) / ((1 + 2 * smoking_share) * (1 + obese_share))
    return years, years * (0.8 - 0.05 * (smoking_share - 0.5) - 0.1 * (obese_share - 0.25))


def expectancy(tables, **key):
    rows = tables["expectancy"].set_index(list(key))
    return rows.loc[[tuple(key.values())]].iloc[0]


@pytest.mark.parametrize(
    ("driver", "shares"),
    [("smoking", (0.2, 0.25)), ("obesity", (0.5, 0.4)), ("combined", (0.2, 0.4))],
)
def test_each_driver_matches_a_case_worked_on_paper(driver, shares):
    row = expectancy(project(), driver=driver, year=2030)
    years, adjusted = expected(*shares)
    assert_allclose([row.remaining_years, row.quality_adjusted_years], [years, adjusted], rtol=5e-3)
    assert row.remaining_years - row.change_years == pytest.approx(50)
    assert row.quality_adjusted_years - row.change_quality_adjusted_years == pytest.approx(40)
    assert row.change_years_lower < row.change_years < row.change_years_upper


def test_removing_both_risks_leaves_the_reference_groups_life_table():
    rows = project()["sensitivity"].query("variant == 'risks_removed' and driver == 'combined'")
    assert_allclose(rows.change_years.iloc[:2], [0, expected(0, 0)[0] - 50], rtol=1e-3)


def test_a_trend_runs_past_the_base_year_only_to_reach_15_years_and_never_past_last_fit_year():
    def variants(years, **settings):
        return set(project(years, **settings)["sensitivity"].variant)

    assert "no_later_surveys" in variants((2004, 2007, 2010, 2016))
    assert "no_later_surveys" not in variants((1996, 2007, 2010, 2016))
    assert "no_later_surveys" not in variants((2004, 2007, 2010, 2016), last_fit_year=2012)


@pytest.mark.parametrize("survey_years", [(2005, 2010), (2000, 2003, 2007), (1990, 2005, 2010)])
def test_surveys_that_are_too_few_or_too_old_give_no_projection(survey_years):
    assert project(survey_years)["expectancy"].empty


def test_the_default_base_years_are_the_papers_and_the_latest():
    rows = project((2000, 2002, 2004, 2012), base_year=None)["expectancy"]
    assert rows.groupby("base_year").year.max().to_dict() == {2005: 2020, 2014: 2060}


def test_scenarios_move_their_own_driver_and_one_that_changes_nothing_equals_baseline():
    every_cohort = dict.fromkeys(BIRTH_COHORTS.tolist(), 4.0)
    lighter = dict.fromkeys(BIRTH_COHORTS.tolist(), 0.1)
    tables = project(
        scenarios={
            "same": {"smoking_cessation": {"from_year": 2020, "multiplier": 1}},
            "plateau": {"obesity_plateau": {"from_year": 2030}},
            "never": {"smoking_initiation": {"from_year": 1950, "multiplier": 0}},
            "half": {
                "cohort_paths": {"years_smoked_before_40": dict.fromkeys(SEXES, every_cohort)}
            },
            "light": {"cohort_paths": {"obesity_at_40": dict.fromkeys(SEXES, lighter)}},
        }
    )
    for name in ("expectancy", "groups"):
        rows = tables[name].set_index("scenario")
        assert (rows.loc["same"].to_numpy() == rows.loc["baseline"].to_numpy()).all()
    for scenario, driver, year, shares in [
        ("plateau", "obesity", 2060, (0.5, 0.4)),
        ("never", "smoking", 2030, (0, 0.25)),
        ("half", "smoking", 2030, (0.1, 0.25)),
    ]:
        row = expectancy(tables, scenario=scenario, driver=driver, year=year)
        assert row.remaining_years == pytest.approx(expected(*shares)[0], rel=5e-3)
    assert (
        expectancy(tables, scenario="half", driver="obesity", year=2030).scenario_change_years == 0
    )
    light = tables["groups"].query(
        "scenario == 'light' and year == 2030 and bmi_class == 'obese_2'"
    )
    odds = (0.4 / 0.6) * (0.1 / 0.9) / (0.3 / 0.7)
    assert_allclose(light.groupby("age").share.sum()[[35, 40]], [0.4, odds / (1 + odds)], rtol=1e-2)


def test_those_who_quit_are_recent_quitters_for_ten_years():
    faster = Scenario(smoking_cessation={"from_year": 2021, "multiplier": 2})
    never, long_ago, recent, current = from_smoking_rates(RATES, faster, np.r_[2020, 2025, 2035])[6]
    assert_allclose(never, 1)
    assert_allclose(current, [1, 0.9**5, 0.9**15])
    assert_allclose(long_ago[:2], 1)
    assert long_ago[2] > 1
    assert recent[1] > 1


def test_draws_of_hazard_ratios_have_their_errors_and_share_the_references():
    draws = hazard_draws(HAZARD_RATIOS.assign(covariance=0.004), Settings(simulations=20_000))
    assert_allclose(
        np.cov(np.log(draws[1:, 0, 3, :2].T)), [[0.01, 0.004], [0.004, 0.01]], atol=4e-4
    )
