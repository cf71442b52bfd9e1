"""A release's forecast with its paths, made again from the inputs that the release holds."""

from __future__ import annotations

import numpy as np

from cohortspan.api.mortality_forecast import MortalityForecast
from cohortspan.api.supplied_rates import SuppliedRates
from cohortspan.config.settings import Settings
from cohortspan.errors import InputError
from cohortspan.forecast.base import SEXES, DeathRates
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.old_ages import CURVE_AGE
from cohortspan.forecast.outlook import Outlook
from cohortspan.readers import labels
from cohortspan.stats.base import interval
from cohortspan.warehouse.release import Release

_OBSERVED = f"""
    select
        population, sex, year, age, tables.death_rate,
        if(is_open_group and age < {CURVE_AGE}, null, exposure) as exposure
    from life_tables as tables
    left join observed_death_rates using (population, sex, year, age)
    where population = ? and not is_projected and is_default and sex != 'both'
"""
_HISTORIES = "from cohort_histories where population = ? and is_default order by sex, birth_cohort"
_LAST_YEAR = """
    select death_rate, death_rate_lower, death_rate_upper from life_tables
    where population = ? and year = ? and is_default and sex != 'both'
    order by sex, age
"""


def forecast_models(release: Release) -> dict[str, str]:
    """The default model of each population that has a forecast."""
    if "life_tables" not in release.marts:
        raise InputError(
            f"Release {release.number} was built by an earlier cohortspan, and has no life_tables. "
            "Build again with `cohortspan build`."
        )
    rows = release.rows("select population, model from model_selection where is_default_model")
    return {row["population"]: row["model"] for row in rows}


def known_population(release: Release, population: str) -> str:
    """The code of a population that has a forecast, from its code or its name."""
    models = forecast_models(release)
    population = population if population in models else labels.population(population)
    if population not in models:
        raise InputError(
            f"Release {release.number} has no forecast for {population}. It has "
            f"{', '.join(sorted(models)) or 'none'}; marts.analysis_status says why."
        )
    return population


def release_outlook(release: Release, population: str) -> Outlook:
    """The release's own paths. Another version's model would give others, and is refused."""
    population = known_population(release, population)
    outlook = Outlook.fit(
        forecast_models(release)[population],
        DeathRates.from_frame(release.query(_OBSERVED, [population])),
        release.query(_HISTORIES, [population]),
        Settings.model_validate(release.record["settings"]),
    )
    if len(last := outlook.projected_years[-1:]):
        paths = outlook.death_rates(last)
        ours = np.reshape([paths[0], *interval(paths[1:])], (3, -1)).T
        if not np.allclose(ours, release.query(_LAST_YEAR, [population, int(last[0])]), 1e-5, 0):
            raise InputError(
                f"Release {release.number} was built by another version of cohortspan, whose "
                "forecast differs from this one's. Build again with `cohortspan build`."
            )
    return outlook


def release_forecast(release: Release, population: str) -> MortalityForecast:
    outlook = release_outlook(release, population)
    seen = outlook.observed
    supplied = SuppliedRates(
        seen.population, list(SEXES), seen.years, AGES, True, seen.rates, seen.exposures
    )
    return MortalityForecast(outlook, supplied)
