"""Scenarios on a release, from Python and from the command line, and on other populations."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan import InputError, open_warehouse
from cohortspan.config.project import PROJECT_DIR
from cohortspan.config.settings import Settings
from cohortspan.forecast.life_table import expectancies
from cohortspan.forecast.scenarios.scenario_tables import scenario_tables
from tests.support.forecast_inputs import as_frame, us_histories, us_rates
from tests.support.risk_inputs import stored_risks

STRESS = {"death_rates": {"from_year": 2030, "multiplier": 0.8}}


@pytest.fixture
def release(starter_warehouse):
    return open_warehouse(starter_warehouse.root)


def test_an_end_to_smoking_adds_months_of_life_and_more_of_health(release):
    definition = {
        "smoking_cessation": {"from_year": 2030, "multiplier": 20},
        "smoking_initiation": {"from_year": 2030, "multiplier": 0},
    }
    at_40 = release.scenario(definition, years=[2040]).query("age == 40")
    gains = at_40.pivot(index="sex", columns="measure", values="change")
    assert gains.remaining_years.between(0.15, 0.9).all()
    assert (gains.healthy_years > gains.remaining_years).all()


def test_a_stress_tests_interval_is_that_of_the_releases_own_paths(release):
    paths = release.forecast().paths.sel(sex="male", year=2050).to_numpy()
    gains = pd.Series((expectancies(0.8 * paths) - expectancies(paths))[:, 65])
    effects = release.scenario(STRESS, "United States", [2050])
    row = effects.query("measure == 'remaining_years' and sex == 'male' and age == 65")
    assert_allclose(
        row[["change_lower", "change_upper"]].iloc[0], gains.quantile([0.025, 0.975]), atol=1e-4
    )


def test_the_command_prints_a_short_table_and_publishes_nothing(starter_warehouse, command):
    before = starter_warehouse.layout.release_numbers()
    examples = PROJECT_DIR / "examples/scenarios.toml"
    lines = command("scenario", examples, "--warehouse", starter_warehouse.root).out.splitlines()
    assert "healthy years at 65" in lines[0]
    assert sum(line.count(" to ") == 4 for line in lines) == 5 * 3 * 2
    assert starter_warehouse.layout.release_numbers() == before


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("", (), "mine.toml holds no scenario"),
        ("seed = 3", (), "mine.toml holds no scenario"),
        ("[scenarios.a", (), "mine.toml: not valid"),
        ("[scenarios.a]\nobesity_prevalance.from_year = 2030", (), "Use obesity_prevalence"),
        ("obesity_plateau.from_year = 2060", (), "before last_projection_year"),
        ("obesity_plateau.from_year = 2030", ("--population", "Japan"), "no forecast for JPN"),
        ("obesity_plateau.from_year = 2030", ("--year", "2019"), "only the projected years"),
    ],
)
def test_a_bad_question_is_refused(starter_warehouse, command, tmp_path, text, options, cause):
    (file := tmp_path / "mine.toml").write_text(text)
    printed = command("scenario", file, "--warehouse", starter_warehouse.root, *options, status=2)
    assert cause in printed.err


def test_settings_that_need_a_build_are_not_ignored_in_silence(release):
    with pytest.warns(UserWarning, match="changes seed, which takes a build"):
        release.scenario({"seed": 1, "scenarios": {"stress": STRESS}}, years=[2040])


def test_an_earlier_versions_release_asks_for_a_build(stored):
    with pytest.raises(InputError, match="Build again"):
        open_warehouse(stored).scenario(STRESS)


def test_another_population_takes_a_stress_test_but_not_us_risks():
    halved = {"obesity_prevalence": {"from_year": 2030, "multiplier": 0.5}}
    settings = Settings(
        simulations=100, last_projection_year=2035, scenarios={"stress": STRESS, "halved": halved}
    )
    tables = scenario_tables(
        as_frame(us_rates(2000, 2019)).assign(population="FRATNP"),
        pd.DataFrame(columns=["population", "health_measure"]),
        us_histories(),
        stored_risks(),
        settings,
        list(settings.scenarios),
    )
    status = tables["status"].to_pandas().set_index("part")
    assert status.status.to_dict() == {"stress": "complete", "halved": "not_run"}
    assert "relative_risks" in status.note["halved"]
    effects = tables["scenario_effects"].to_pandas()
    assert set(effects.scenario) == {"stress"}
    rates = effects[effects.measure == "death_rate"]
    assert_allclose(rates.change, -0.2 * (rates.year >= 2030), atol=1e-12)
