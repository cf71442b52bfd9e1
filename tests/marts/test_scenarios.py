"""One build with the example scenarios and three more, on a simulated NHANES III."""

import pytest
from pandas.testing import assert_frame_equal

from cohortspan.config.project import PROJECT_DIR
from tests.support.nhanes_iii import write_survey
from tests.support.warehouses import Warehouse

pytestmark = pytest.mark.xdist_group("scenarios")

SCENARIOS = """
[scenarios.no_change]
smoking_initiation = { from_year = 2000, multiplier = 1 }
bmi_transitions = { from_year = 2015, odds_ratio = 1 }

[scenarios.more_quitting]
smoking_cessation = { from_year = 1990, multiplier = 3 }

[scenarios.own_paths]
cohort_paths.obesity_at_40.male = { 1975 = 0.2, 1980 = 0.2 }
cohort_paths.years_smoked_before_40.female = { 1975 = 2, 1980 = 0 }
"""
HAS_SCENARIOS = {
    "cohort_histories": "source = 'cisnet'",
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
    examples = (PROJECT_DIR / "examples/scenarios.toml").read_text()
    (folder / "cohortspan.toml").write_text(f"simulations = 100\n{examples}{SCENARIOS}")
    return Warehouse(folder / "warehouse").build("--data", data)


def marts_with_scenarios(warehouse):
    columns = "information_schema.columns where table_schema = 'marts' and column_name = 'scenario'"
    return set(warehouse.sql(f"select table_name from {columns}").table_name)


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
    assert status.note["hazard"].startswith("From surveys of 1988-1994.")
    missing = built.sql("""
        from marts.published_comparison where paper like 'Preston%' and computed is null
            and source_table similar to 'Table (1.|A1)'
    """)
    assert missing.empty
