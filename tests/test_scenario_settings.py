import tomllib

import pytest

from cohortspan.config.project import PROJECT_DIR
from cohortspan.config.settings import Settings, read_config, validate_settings
from cohortspan.errors import InputError
from tests.support.warehouses import cohortspan


def settings_from(text):
    return validate_settings(tomllib.loads(text), "cohortspan.toml")


def test_the_examples_are_valid_and_not_on_by_default():
    settings = validate_settings(read_config(PROJECT_DIR / "examples/scenarios.toml"), "examples")
    assert len(settings.scenarios) == 5
    assert not Settings().scenarios


def test_a_scenario_survives_the_trip_through_the_database():
    settings = settings_from(
        """
        [scenarios.mine]
        smoking_cessation = { from_year = 2030, multiplier = 2 }
        cohort_paths.obesity_at_40.male = { 1990 = 0.4 }
        """
    )
    assert settings.scenarios["mine"].cohort_paths.obesity_at_40 == {"male": {1990: 0.4}}
    assert Settings.model_validate_json(settings.model_dump_json()) == settings


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("smoking_inititation = { from_year = 2030, multiplier = 0 }", "Use smoking_initiation"),
        ("smoking_initiation = 0.5", "write it as a table"),
        ("smoking_initiation = { multiplier = 0.5 }", "from_year: Field required"),
        ("smoking_initiation = { from_year = 2030, multiplier = -1 }", "multiplier = -1"),
        ("smoking_initiation = { from_year = 2030, multiplier = nan }", "multiplier = nan"),
        ("smoking_cessation = { from_year = 2030, multiplier = true }", "multiplier = True"),
        ("obesity_plateau = { from_year = 2060 }", "before last_projection_year"),
        ("bmi_transitions = { from_year = 2030, odds_ratio = 0 }", "odds_ratio = 0"),
        ("bmi_transitions = { from_year = 2030, odds_ratio = 1, share_affected = 30 }", "= 30"),
        ("bmi_transitions = { from_year = 2030, odds_ratio = 1, classes = ['obese'] }", "obese_1"),
        (
            "obesity_prevalence = { from_year = 2030, by_year = 2029, multiplier = 1 }",
            "by_year must",
        ),
        ("death_rates = { from_year = 2030, multiplier = 0 }", "multiplier = 0"),
        ("death_rates = { from_year = 2030, multiplier = 1, from_age = 9, to_age = 8 }", "to_age"),
        ("weight_loss = { from_year = 2030, uptake = 0.5, weight_lost = 15 }", "weight_lost = 15"),
        ("cohort_paths.obesity_at_40.male = { 1992 = 0.4 }", "first birth year"),
        ("cohort_paths.obesity_at_40.male = { 1990 = 40 }", "less than 1"),
        ("cohort_paths.obesity_at_40.men = { 1990 = 0.4 }", "'female' or 'male'"),
        (
            "obesity_plateau.from_year = 2030\ncohort_paths.obesity_at_40.male.1990 = 0.4",
            "only one of",
        ),
        (
            "smoking_cessation = { from_year = 2030, multiplier = 2 }\n"
            "cohort_paths.years_smoked_before_40.male.1990 = 3",
            "not both",
        ),
    ],
)
def test_a_bad_scenario_is_refused_by_name(body, cause):
    with pytest.raises(InputError, match=r"^cohortspan.toml: scenarios\.mine") as refusal:
        settings_from(f"[scenarios.fine]\n[scenarios.mine]\n{body}")
    assert cause in str(refusal.value)


@pytest.mark.parametrize("name", ["baseline", "Baseline", "it's mine", ""])
def test_a_bad_name_is_refused(name):
    with pytest.raises(InputError, match=f"scenarios.{name}: "):
        settings_from(f'[scenarios."{name}"]')


def test_the_command_refuses_a_bad_scenario_before_it_loads_anything(tmp_path):
    (tmp_path / "cohortspan.toml").write_text("[scenarios.mine]\nobesity_plateau.from_yaer = 2030")
    done = cohortspan("build", cwd=tmp_path)
    assert done.returncode == 2
    assert "scenarios.mine.obesity_plateau: unknown key 'from_yaer'. Use from_year" in done.stderr
    assert not list(tmp_path.rglob("*.duckdb"))
