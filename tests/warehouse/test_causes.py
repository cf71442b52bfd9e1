"""Splitting a move among its causes, on simulated death rates whose changes are known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.life_table import AGES, expectancies
from cohortspan.warehouse.causes import explain
from cohortspan.warehouse.headline import Figure, Key, Measure
from cohortspan.warehouse.release_inputs import ReleaseInputs

AT_BIRTH = Measure("life_expectancy_at_birth", 0, None, None)
MEN_IN_2040 = Key("XYZ", AT_BIRTH.name, "male", 2040)


def true_rates(year, level=1.0):
    """They fall by 1% a year at every age, so a forecast has a known right answer."""
    odds = level * 4e-5 * np.exp(0.09 * AGES - 0.01 * (np.asarray(year)[..., None] - 2000))
    return odds / (1 + odds)


def inputs(last_year, level=1.0, **settings):
    years = np.arange(1990, last_year + 1)
    rates = grid_frame(
        {"sex": SEXES, "year": years, "age": AGES},
        death_rate=np.stack([true_rates(years, level)] * 2),
        exposure=1e6,
        population="XYZ",
    )
    chosen = Settings(**settings).model_dump(mode="json")
    return ReleaseInputs(chosen, "lee_carter", rates, pd.DataFrame(), pd.DataFrame())


def published(given, shift=0.0):
    years = given.headlines({AT_BIRTH})[MEN_IN_2040] + shift
    return {MEN_IN_2040: Figure(AT_BIRTH, "lee_carter", True, years, None, None)}


def test_a_revision_takes_the_move_and_years_on_trend_take_none():
    then, now = inputs(2015), inputs(2018, level=0.9, seed=1)
    found = explain(then, now, published(then), published(now, shift=0.2), code_changed=True)
    assert found.details["revised_years"] == "death rates for 1990-2015"
    assert found.details["new_years"] == "death rates for 2016-2018"
    gain = expectancies(true_rates(2040, 0.9))[0] - expectancies(true_rates(2040))[0]
    assert gain > 1
    expected = {"settings": 0, "revised_years": gain, "new_years": 0, "code": 0.2}
    assert found.shares[MEN_IN_2040] == pytest.approx(expected, abs=0.03)


def test_a_new_year_off_the_trend_takes_the_move():
    then, now = inputs(2015), inputs(2016, seed=1)
    now.death_rates.loc[now.death_rates.year == 2016, "death_rate"] *= 1.1
    before, after = published(then), published(now)
    move = after[MEN_IN_2040].years - before[MEN_IN_2040].years
    assert move < -1
    shares = explain(then, now, before, after, code_changed=False).shares[MEN_IN_2040]
    assert shares == pytest.approx({"settings": 0, "new_years": move}, abs=1e-6)


def test_what_refitting_cannot_reproduce_is_called_unexplained():
    then, now = inputs(2016), inputs(2015, seed=1)
    found = explain(then, now, published(then), published(now, shift=0.5), code_changed=False)
    assert found.details["removed_years"] == "death rates for 2016"
    assert found.shares[MEN_IN_2040]["unexplained"] == pytest.approx(0.5)


def test_a_model_that_cannot_be_refitted_leaves_the_causes_without_amounts():
    then, now = inputs(2015), inputs(2016)
    found = explain(replace(then, model="retired"), now, published(then), published(now), True)
    assert set(found.details) == {"new_years", "default_model", "code"}
    assert found.shares == {}


def test_worse_health_takes_years_from_healthy_life_expectancy_alone():
    def surveyed(share):
        axes = {
            "sex": SEXES,
            "first_year": np.arange(2000, 2016),
            "age_start": np.arange(50, 90, 5),
        }
        rows = grid_frame(axes, population="XYZ", health_measure="made_up", prevalence=share)
        return rows.assign(
            last_year=rows.first_year,
            age_end=(rows.age_start + 4).where(rows.age_start < 85),
            standard_error=0.002,
            effective_sample_size=np.nan,
            sample_size=np.nan,
            questionnaire_year=np.nan,
            question_changes_at_age=np.nan,
        )

    measures = {AT_BIRTH, Measure("healthy_life_expectancy_at_65", 65, None, "made_up")}
    then = replace(inputs(2015), prevalence=surveyed(0.2))
    now = replace(inputs(2016), prevalence=surveyed(0.3))
    before, after = (
        {
            key: Figure(measure, "lee_carter", True, figures[key], None, None)
            for measure in measures
            for key in [MEN_IN_2040._replace(measure=measure.name)]
        }
        for figures in (then.headlines(measures), now.headlines(measures))
    )
    shares = explain(then, now, before, after, code_changed=False).shares
    lost = 0.1 * expectancies(true_rates(2040))[65]
    healthy = shares[MEN_IN_2040._replace(measure="healthy_life_expectancy_at_65")]
    assert healthy == pytest.approx({"new_years": 0, "health_surveys": -lost}, abs=0.03)
    assert shares[MEN_IN_2040]["health_surveys"] == 0


def test_releases_with_no_year_in_common_still_compare():
    then, now = inputs(2001), inputs(2020)
    now = replace(now, death_rates=now.death_rates.query("year > 2005"))
    found = explain(then, now, published(then), published(now), code_changed=False)
    assert (list(found.details), found.shares) == (["removed_years", "new_years"], {})
