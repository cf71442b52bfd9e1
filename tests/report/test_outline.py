"""The report's queries and sentences, without a browser."""

import pandas as pd
import pytest

from cohortspan import open_warehouse
from cohortspan.config.scenario_keys import Scenario
from cohortspan.config.settings import validate_settings
from cohortspan.report.answers import Answers
from cohortspan.report.examples import what_ifs
from cohortspan.report.outline import read_outline
from cohortspan.report.sentences import Writer, described
from tests.support.shared import needs_shared

OUTLINE = read_outline()
FIGURES = {figure.name: figure for figure in OUTLINE.figures}


def test_the_outline_is_consistent():
    names = [each.name for each in (*OUTLINE.sections, *OUTLINE.figures)]
    assert len(set(names)) == len(names)
    assert {key for figure in OUTLINE.figures for key in figure.rests_on} == OUTLINE.inputs.keys()
    for chart in (figure for figure in OUTLINE.figures if figure.kind != "table"):
        assert chart.rests_on
        assert chart.value.title
        assert chart.along.title or chart.kind == "dots"


def test_a_colour_has_one_meaning_and_a_series_one_colour():
    colours = OUTLINE.colours.values()
    shades = [shade for colour in colours for shade in colour.shades]
    series = [(column, x) for c in colours for column, own in c.series.items() for x in own]
    assert len(set(shades)) == len(shades)
    assert len(set(series)) == len(series)


def test_the_multistate_figures_name_the_ages_that_the_release_covers():
    outline = read_outline(60, 90)
    assert outline.values["measure"]["multistate_healthy_years"] == "Healthy years from 60 to 90"
    assert "from 55 to 85" not in outline.model_dump_json()


def test_the_causes_of_a_change_in_healthy_years_add_up_to_it(starter_warehouse):
    release = open_warehouse(starter_warehouse.root)
    key = ["sex", "age", "year"]
    causes = release.query(FIGURES["healthy_years_by_cause"].sql)
    parts = causes.pivot(index=key, columns="driver", values="change_years")
    years = release.query("from healthy_life_expectancy where is_default and is_headline")
    base = years[years.year == causes.base_year[0]].set_index(["sex", "age"]).healthy_years
    change = (years.set_index(key).healthy_years - base)[parts.index]
    assert len(parts) > 200
    assert (parts.deaths + parts.health).tolist() == pytest.approx(change.tolist(), abs=1e-4)


def test_if_health_stands_still_all_the_change_is_from_longer_life(starter_warehouse):
    """With 80% in good health at every age, healthy years are 80% of life expectancy."""
    release = open_warehouse(starter_warehouse.root)
    still = "(select * replace (0.8 * remaining_years as healthy_years) from {0})"
    mart = "marts.healthy_life_expectancy"
    causes = release.query(FIGURES["healthy_years_by_cause"].sql.replace(mart, still.format(mart)))
    largest = causes.change_years.abs().groupby(causes.driver).max()
    assert largest.health < 1e-4 < 1 < largest.deaths


def test_an_example_that_cannot_run_is_named_and_spares_the_others(starter_warehouse, monkeypatch):
    release = open_warehouse(starter_warehouse.root)

    def only_to_2029(definition, population, years):
        checked = validate_settings(definition | {"last_projection_year": 2029}, "The definition")
        return pd.DataFrame({"scenario": list(checked.scenarios)})

    monkeypatch.setattr(release, "scenario", only_to_2029)
    asked = what_ifs(release)
    ran = {name for rows in asked.effects for name in rows.scenario}
    assert asked.scenarios.keys() - ran == {"smoking_ends"}
    [caution] = asked.cautions
    assert "smoking_ends" in caution.text


def test_a_scenario_with_no_description_has_its_keys_put_into_words():
    keys = {
        "bmi_transitions": {
            "from_year": 2030,
            "odds_ratio": 0.5,
            "classes": ["obese_1", "obese_2"],
        },
        "cohort_paths": {"years_smoked_before_40": {"male": {1980: 2.0}}},
    }
    assert described(Scenario.model_validate(keys)) == (
        "BMI transitions: from year = 2030, odds ratio = 0.5, classes = obese 1 and obese 2. "
        "Cohort paths: years smoked before 40 (male (1980 = 2))."
    )


@needs_shared
def test_real_extracts_are_named_and_fill_their_figures(real_warehouse):
    release = open_warehouse(real_warehouse.root)
    answers = Answers(release, release.connect())
    for name in (
        "forecast",
        "official_forecasts",
        "obesity_by_cohort",
        "lung_cancer_rates_by_cohort",
    ):
        assert answers.rows(FIGURES[name]), name
    [sources] = (section for section in OUTLINE.sections if section.name == "sources")
    said = Writer(answers, OUTLINE).sentences(sources.findings)
    loaded = {each.term for each in said if "loaded file" in each.small_print}
    assert {"Human Mortality Database", "CISNET Lung Working Group"} <= loaded
