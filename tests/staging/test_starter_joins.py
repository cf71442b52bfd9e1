"""Which of a user's extracts, a user's table and the starter each estimate is taken from."""

import pandas as pd
import pytest

from cohortspan.config.project import PROJECT_DIR
from tests.support.sql_models import SqlModels
from tests.support.writing import write


def starter(name):
    return pd.read_csv(PROJECT_DIR / f"seeds/starter/starter_{name}.csv")


@pytest.fixture
def models(warehouse, tmp_path):
    def models(settings=(), **fitted):
        (tmp_path / "data").mkdir(exist_ok=True)
        built = SqlModels(warehouse, tmp_path / "data", settings=settings)
        built.given("populations", pd.DataFrame({"population": ["USA"]}))
        for name, rows in fitted.items():
            built.given(f"fitted_{name}", rows)
        return built

    return models


def origins(rows, by):
    found = rows.groupby(by).input_origin.unique()
    assert found.map(len).max() == 1
    return found.str[0].to_dict()


@pytest.mark.parametrize(
    ("name", "model"),
    [("bmi_distributions", "surveyed_bmi"), ("smoking_bmi_shares", "smoking_bmi_shares")],
)
def test_each_survey_goes_to_the_larger_sample_and_a_tie_to_the_user(models, name, model):
    rows = starter(name)
    sizes = {1999: 0.5, 2001: 1, 2003: 2, 2005: 0.01}
    own = rows[rows.first_year.isin(sizes)].copy()
    own["effective_sample_size"] *= own.first_year.map(sizes)
    own = own.replace({"first_year": {2005: 2025}})
    joined = models(**{name: own})[model]
    expected = dict.fromkeys(rows.first_year, "starter")
    assert origins(joined, "first_year") == expected | dict.fromkeys((2001, 2003, 2025), "extracts")
    assert len(joined) == len(rows) + (own.first_year == 2025).sum()


def test_many_surveys_of_ones_own_still_keep_the_starters_others(models):
    rows = starter("cohort_observations")
    own = rows[rows.source.str.startswith("NHANES") & ~rows.is_user_table]
    joined = models(cohort_observations=own)["cohort_observations"]
    assert len(joined) == len(rows)
    assert set(joined.source[joined.input_origin == "starter"]) == {
        *("CISNET", "NHIS", "NHANES II", "NHANES III")
    }


def test_overlapping_nhanes_cycles_count_their_people_once(models):
    rows = starter("cohort_observations")
    own = rows.query("source == 'NHANES' and survey_year == 2018").assign(survey_year=2020)
    own["sample_size"] *= 1.6
    joined = models(cohort_observations=own)["cohort_observations"].query("source == 'NHANES'")
    assert origins(joined, "survey_year")[2020] == "extracts"
    assert 2018 not in set(joined.survey_year)


def test_a_few_of_cisnets_cohorts_replace_only_themselves(models):
    own = starter("cohort_observations").query("series == 'cisnet' and birth_cohort == 1950")
    joined = models(cohort_observations=own)["cohort_observations"].query("series == 'cisnet'")
    found = origins(joined, "birth_cohort")
    assert found.pop(1950) == "extracts"
    assert set(found.values()) == {"starter"}
    assert not joined.duplicated(["sex", "birth_cohort"]).any()


def test_a_thin_survey_adds_the_ages_that_the_starter_has_not_seen(models):
    rows = starter("smoking_rates")
    own = rows.query("birth_cohort == 1950").assign(effective_sample_size=150)
    own = pd.concat([own, own.assign(birth_cohort=2005)])
    found = origins(models(smoking_rates=own)["smoking_rates"], "birth_cohort")
    assert (found[1950], found[2005]) == ("starter", "extracts")


@pytest.mark.parametrize(("share", "origin"), [(0.3, "starter"), (1, "extracts")])
@pytest.mark.parametrize(
    ("name", "size", "model"),
    [
        ("bmi_coefficients", "sample_size", "bmi_coefficients"),
        ("bmi_correction", "sample_size", "bmi_correction"),
        ("smoking_bmi_hazard_ratios", "death_count", "smoking_bmi_hazard_ratios"),
        ("lung_cancer_coefficients", "death_count", "lung_cancer_elasticities"),
    ],
)
def test_a_fit_to_fewer_people_never_displaces_the_starters(
    models, name, size, model, share, origin
):
    own = starter(name)
    own[size] *= share
    assert set(models(**{name: own})[model].input_origin) - {"published"} == {origin}


def test_a_users_table_replaces_what_it_names_at_any_size(models, tmp_path):
    rows = starter("bmi_distributions")
    own = rows.query("measure == 'measured' and first_year == 1999").assign(effective_sample_size=5)
    write(tmp_path / "data/bmi.csv", own.astype({"age_end": "Int64"}).to_csv(index=False))
    found = origins(models(bmi_distributions=rows)["surveyed_bmi"], ["measure", "first_year"])
    assert found.pop(("measured", 1999)) == "user_table"
    assert set(found.values()) == {"extracts"}


def test_without_the_starter_a_thin_extract_stands_alone(models):
    own = starter("bmi_distributions").query("first_year == 1999").assign(effective_sample_size=5)
    built = models(["use_starter=false"], bmi_distributions=own)
    assert origins(built["surveyed_bmi"], "first_year") == {1999: "extracts"}
    assert built["official_life_expectancy"].empty
    assert "use_starter=false, a build needs death rates" in built.refusals("populations")


def test_every_read_of_a_starter_table_can_be_turned_off():
    for pattern in ("models/**/*.sql", "macros/**/*.sql"):
        for path in PROJECT_DIR.glob(pattern):
            text = path.read_text().replace("ref('starter_sources')", "")
            assert "ref('starter_" not in text, path


def test_the_trustees_scenarios_bound_their_forecast(models):
    loaded = pd.DataFrame(
        {"alternative": ["low_cost", "intermediate", "high_cost"], "remaining_years": [20, 21, 23]}
    ).assign(report_year=2023, sex="female", year=2040, age=65)
    ours = pd.DataFrame(
        {"population": "USA", "sex": "female", "year": 2040, "age": [65], "model": "made up"}
    ).assign(remaining_years=30, remaining_years_lower=29, remaining_years_upper=31)
    ours = ours.assign(is_projected=True, is_default=True)
    built = models().given("life_tables", ours).given("life_expectancy", ours)
    built.given("stg_ssa", loaded)

    official = built["official_forecasts"].query("source == 'SSA'").set_index("vintage")
    figures = ["remaining_years_lower", "remaining_years", "remaining_years_upper"]
    assert list(official.loc[2023, [*figures, "difference_years"]]) == [20, 21, 23, 9]
    assert official.interval_kind[2023] == "low- and high-cost scenarios"
    assert official.input_origin.to_dict() == {2023: "extracts", 2026: "starter"}
    # A query that was written for one loaded report must not meet a second.
    assert list(built["trustees_comparison"].report_year) == [2023] * 3
