"""One build with every kind of scenario, on a simulated NHANES III and a user's own risks."""

import json
import tomllib

import pytest
from pandas.testing import assert_frame_equal

from cohortspan import open_warehouse
from tests.support.nhanes_iii import write_survey
from tests.support.warehouses import Warehouse

pytestmark = pytest.mark.xdist_group("scenarios")

SCENARIOS = """
[scenarios.no_change]
smoking_initiation = { from_year = 2000, multiplier = 1 }
bmi_transitions = { from_year = 2015, odds_ratio = 1 }

[scenarios.more_quitting]
smoking_cessation = { from_year = 1990, multiplier = 3 }

[scenarios.no_new_smokers]
smoking_initiation = { from_year = 2027, multiplier = 0 }

[scenarios.obesity_stops_rising]
obesity_plateau = { from_year = 2027 }

[scenarios.weight_loss_treatment.bmi_transitions]
from_year = 2027
classes = ["obese_1", "obese_2"]
share_affected = 0.3
odds_ratio = 0.2

[scenarios.drugs_and_stress]
weight_loss = { from_year = 2030, uptake = 0.5, weight_lost = 0.15 }
death_rates = { from_year = 2035, multiplier = 1.1, sex = "male", to_age = 17 }

[scenarios.own_paths]
cohort_paths.obesity_at_40.male = { 1975 = 0.2, 1980 = 0.2 }
cohort_paths.years_smoked_before_40.female = { 1975 = 2, 1980 = 0 }
"""
HAS_SCENARIOS = {
    "cohort_histories": "source = 'cisnet'",
    "life_tables": "is_projected",
    "risk_factors": "is_projected",
    "healthy_life_expectancy": "year > 2024",
    "quality_adjusted_sensitivity": "variant != 'risks_removed'",
    **dict.fromkeys(
        ("life_expectancy", "period_death_rates", "health_expectancy", "transition_rates"),
        "model != 'observed'",
    ),
}
EARLY_SURVEY = "".join(
    [
        "source,first_year,last_year,sex,age_start,age_end,normal_share,overweight_share,"
        "obese_1_share,obese_2_share,effective_sample_size\n",
        "Simulated,1976,1980,female,20,74,0.6,0.25,0.1,0.05,3000\n",
        "Simulated,1976,1980,male,20,74,0.5,0.38,0.1,0.02,3000\n",
    ]
)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    data, folder = tmp_path_factory.mktemp("early_surveys"), tmp_path_factory.mktemp("scenarios")
    write_survey(data)
    (data / "early.csv").write_text(EARLY_SURVEY)
    (data / "risks.csv").write_text("risk,outcome,sex,age,relative_risk\nbmi,death,female,60,1.5\n")
    (folder / "cohortspan.toml").write_text(f"simulations = 100\n{SCENARIOS}")
    return Warehouse(folder / "warehouse").build("--data", data)


def marts_with_scenarios(warehouse):
    columns = "information_schema.columns where table_schema = 'marts' and column_name = 'scenario'"
    return set(warehouse.sql(f"select table_name from {columns}").table_name) - {"scenario_effects"}


def rows_of(warehouse, mart, scenario):
    return warehouse.sql(f"""
        select columns(c -> c not in ('scenario', 'is_default')) from marts.{mart}
        where scenario = '{scenario}' and {HAS_SCENARIOS.get(mart, "true")} order by all""")


def test_a_scenario_that_changes_nothing_equals_baseline_exactly(built):
    marts = marts_with_scenarios(built)
    assert marts >= {*HAS_SCENARIOS, "life_expectancy_effects", "quality_adjusted_life_expectancy"}
    for mart in marts:
        baseline = rows_of(built, mart, "baseline")
        assert len(baseline), mart
        assert_frame_equal(rows_of(built, mart, "no_change"), baseline, check_exact=True, obj=mart)


@pytest.mark.parametrize(
    ("scenario", "untouched"),
    [
        ("more_quitting", {"bmi_projection", "obesity_projection"}),
        ("no_new_smokers", {"bmi_projection", "obesity_projection", "smoking_survival"}),
        ("obesity_stops_rising", {"smoking_death_rates", "smoking_survival"}),
        ("weight_loss_treatment", {"smoking_death_rates", "smoking_survival"}),
        ("own_paths", set()),
    ],
)
def test_a_scenario_moves_every_mart_of_its_behaviour(built, scenario, untouched):
    for mart in marts_with_scenarios(built) - untouched:
        changed, baseline = (rows_of(built, mart, name) for name in (scenario, "baseline"))
        assert len(changed) == len(baseline), mart
        assert not changed.equals(baseline), mart


@pytest.mark.parametrize("scenario", ["more_quitting", "no_new_smokers", "own_paths"])
def test_less_smoking_never_raises_lung_cancer(built, scenario):
    rates = [
        rows_of(built, "smoking_death_rates", name).filter(like="lung_cancer_rate")
        for name in (scenario, "baseline")
    ]
    assert (rates[0] <= rates[1]).all(axis=None)
    assert (rates[0] < rates[1]).any(axis=None)


def test_the_papers_marts_have_no_rows_for_what_their_methods_cannot_express(built):
    have = {
        mart
        for mart in marts_with_scenarios(built)
        if len(built.sql(f"from marts.{mart} where scenario = 'drugs_and_stress' limit 1"))
    }
    assert have == {
        *("life_tables", "cohort_life_tables", "healthy_life_expectancy", "risk_factors"),
        *("life_expectancy", "period_death_rates", "cohort_life_expectancy"),
        *("health_expectancy", "transition_rates", "expectancy_changes"),
    }
    for mart, default in (
        ("life_expectancy", "combination"),
        ("health_expectancy", "prevalence_trend"),
    ):
        assert set(rows_of(built, mart, "drugs_and_stress").model) == {default}
    status = built.sql("from marts.analysis_status where part = 'drugs_and_stress'").set_index(
        "analysis"
    )
    assert status.status.to_dict() == {"scenarios": "complete", "scenarios_in_papers": "not_run"}
    assert "weight_loss" in status.note["scenarios_in_papers"]


def test_a_release_answers_as_the_build_did(built, command, tmp_path):
    key = ["scenario", "measure", "sex", "year", "age"]
    published = built.sql(f"from marts.scenario_effects order by {', '.join(key)}")
    with pytest.warns(UserWarning, match="begins in"):
        answered = open_warehouse(built.root).scenario(tomllib.loads(SCENARIOS))
    assert_frame_equal(
        answered.sort_values(key, ignore_index=True), published, check_dtype=False, atol=1e-7
    )
    assert not published.query("scenario == 'no_change'").filter(like="change").any(axis=None)

    (tmp_path / "one.toml").write_text("obesity_plateau = { from_year = 2027 }")
    printed = command(
        "scenario", tmp_path / "one.toml", "--warehouse", built.root, "--format", "json"
    )
    same = published.query(
        "scenario == 'obesity_stops_rising' and year in (2040, 2060) and age in (0, 65)"
    )
    assert sorted(row["change"] for row in json.loads(printed.out)) == pytest.approx(
        sorted(same.change)
    )


def test_a_users_risks_replace_only_what_they_name(built):
    own = built.sql("from marts.relative_risks where input_origin = 'user_table'")
    assert own[["risk", "outcome", "sex", "relative_risk"]].to_numpy().tolist() == [
        ["bmi", "death", "female", 1.5]
    ]
    effects = built.sql("""
        from marts.scenario_effects where scenario = 'drugs_and_stress' and measure = 'death_rate'
            and year = 2050 and age = 70""").set_index("sex")
    assert effects.change["female"] < effects.change["male"] < 0
    widths = effects.change_upper - effects.change_lower
    assert widths["female"] < 1e-6 < 0.01 < widths["male"]


@pytest.mark.parametrize("measure", ["remaining_years", "healthy_years"])
def test_a_scenarios_change_is_put_down_to_its_driver(built, measure):
    parts = built.sql(f"from marts.expectancy_changes where year = 2050 and measure = '{measure}'")
    totals = parts.pivot_table("change_years", "driver", "scenario", "sum")
    gain = totals.obesity_stops_rising - totals.baseline
    assert gain.obesity > 5 * max(abs(gain.smoking), abs(gain.trend))


def test_shared_draws_make_a_difference_sharper_than_a_level(built):
    widths = built.sql("""
        select
            change_years_upper - change_years_lower as level,
            scenario_change_years_upper - scenario_change_years_lower as difference
        from marts.life_expectancy_effects
        where scenario = 'weight_loss_treatment' and variant = 'published_coefficients'
            and driver = 'combined' and year = 2035""")
    assert len(widths) == 4
    assert widths.difference.between(0.001, widths.level / 2).all()


def test_a_healthier_scenario_that_shortens_life_is_flagged(built):
    flagged = built.sql("""
        select affected_count from marts.data_quality
        where check_name = 'healthier_scenario_shortens_life: obesity_stops_rising'""")
    held, baseline = (
        rows_of(built, "life_expectancy", name).query("age == 55").remaining_years
        for name in ("obesity_stops_rising", "baseline")
    )
    assert flagged.affected_count.tolist() == [(held < baseline - 0.01).sum()]


def test_nhanes_iii_and_a_users_table_complete_the_papers_tables(built):
    status = built.sql("from marts.analysis_status where analysis = 'obesity'").set_index("part")
    assert "not_run" not in set(status.status)
    assert status.status["validation"] == "complete"
    # The simulated survey is smaller than those behind the starter's hazards.
    assert status.input_origin["hazard"] == "starter"
    missing = built.sql("""
        from marts.published_comparison where paper like 'Preston%' and computed is null
            and source_table similar to 'Table (1.|A1)'
    """)
    assert missing.empty
