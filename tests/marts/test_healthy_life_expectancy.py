"""The starter's healthy life expectancy: its level, its record and its steadiness."""

import numpy as np
import pandas as pd
import pytest

from cohortspan import open_warehouse
from cohortspan.config.project import PROJECT_DIR
from cohortspan.forecast.health.prevalence import fit_prevalence
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.life_table import AGES, person_years
from cohortspan.warehouse.refit import release_outlook
from scripts.starter_health import fitted_rows
from tests.support.shared import needs_shared

HEADLINE = "from marts.healthy_life_expectancy where is_headline and is_default"


def test_the_headline_runs_from_birth_and_through_every_year(starter_warehouse):
    rows = starter_warehouse.sql(HEADLINE)
    assert set(rows.health_measure) == {"self_rated_health"}
    assert len(rows) == 3 * len(AGES) * len(range(1983, 2061))
    others = starter_warehouse.sql(
        "select health_measure, min(age) as age from marts.healthy_life_expectancy "
        "where year = 2060 group by all"
    ).set_index("health_measure")
    assert (others.age["acs_disability"], others.age["brfss_self_rated_health"]) == (0, 18)


def test_the_current_questionnaires_years_agree_with_their_surveys(starter_warehouse):
    rows = starter_warehouse.sql(f"{HEADLINE} and age = 65 and year between 2019 and 2024")
    assert (rows.healthy_years - rows.survey_healthy_years).abs().max() < 0.35


def test_the_interval_in_2040_is_usable(starter_warehouse):
    rows = starter_warehouse.sql(f"{HEADLINE} and age = 65 and year = 2040")
    assert (rows.healthy_years_upper - rows.healthy_years_lower).between(1.5, 3.5).all()


@pytest.mark.parametrize(
    ("measure", "most"), [("self_rated_health", 0.23), ("brfss_self_rated_health", 0.17)]
)
def test_the_record_is_as_the_manual_says(starter_warehouse, measure, most):
    cases = starter_warehouse.sql(
        "from marts.forecast_backtests where measure = 'healthy_life_expectancy' "
        f"and health_measure = '{measure}' and origin_year >= 2008 and year <= 2018"
    )
    errors = (cases.forecast - cases.observed).abs().groupby(cases.model).mean()
    assert errors.prevalence_trend < min(most, errors.last_prevalence, errors.no_change)
    ours = cases[cases.is_default_model]
    assert ours.observed.between(ours.forecast_lower, ours.forecast_upper).mean() > 0.88


def test_the_next_survey_hardly_revises_a_year(starter_warehouse):
    release = open_warehouse(starter_warehouse.root)
    mortality = release_outlook(release, "USA")
    deaths, histories, settings = mortality.observed, mortality.window.histories, mortality.settings
    every = Surveys.from_frame(
        release.query("from health_prevalence where health_measure = 'self_rated_health'")
    )
    revisions = []
    for origin in range(2005, 2024):
        then, later = (every.only(every.cells.last_year <= year) for year in (origin, origin + 1))
        year = np.array([origin])
        before, after = (
            fit_prevalence(one, deaths, histories, settings, 0, then.questionnaire).at(year)
            for one in (then, later)
        )
        lived = person_years(deaths.only(year).rates[..., 65:], 65)[1]
        revisions.append(np.abs(np.sum(lived * (after - before)[0, ..., 65:], axis=-1)).max())
    print(f"largest revision {max(revisions):.3f}")
    assert max(revisions) < 0.3


def test_people_in_institutions_lower_the_figure(starter_warehouse):
    rows = starter_warehouse.sql(
        "from marts.health_sensitivity where variant = 'institutional_population' "
        "and measure = 'healthy_years' and model = 'observed' and year = 2017"
    )
    assert len(rows) == 2
    assert rows.change_years.between(-0.5, -0.05).all()


@needs_shared
def test_the_starters_cells_are_what_the_reference_extracts_give(real_warehouse):
    """If this fails after a change of method, run scripts/starter_health.py."""
    key = ["health_measure", "first_year", "sex", "age_start"]
    fitted = fitted_rows(real_warehouse.layout).set_index(key).sort_index()
    stored = pd.read_csv(PROJECT_DIR / "seeds/published/us_health_prevalence.csv").set_index(key)
    for name in ("prevalence", "standard_error", "effective_sample_size"):
        np.testing.assert_allclose(stored[name].loc[fitted.index], fitted[name], 1e-4, 1e-7)
