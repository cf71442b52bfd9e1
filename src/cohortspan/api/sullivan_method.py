"""Healthy life expectancy straight from death rates and a survey, as health agencies compute it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from cohortspan.api.columns import warn
from cohortspan.api.life_tables import supplied_tables
from cohortspan.api.supplied_prevalence import NO_YEAR, of_population, supplied_prevalence
from cohortspan.api.supplied_rates import UNNAMED, supplied_rates
from cohortspan.errors import InputError
from cohortspan.forecast.base import SEXES
from cohortspan.forecast.both_sexes import BOTH
from cohortspan.forecast.health.direct import Round, direct_years
from cohortspan.forecast.health.surveys import ages_within, information, sampling_variance
from cohortspan.forecast.life_table import AGES
from cohortspan.stats.base import Z_95, Array

_KEY = ["population", "health_measure", "sex", "year"]


def sullivan(rates: pd.DataFrame, prevalence: pd.DataFrame) -> pd.DataFrame:
    """Healthy years at each age of the life table, with their standard error.

    `rates` is as for `life_table`. `prevalence` has that column, the share in poor health, by `age`
    or by `age_start` and `age_end`. The standard error needs its `standard_error` or `sample_size`.
    The two are matched on whichever of population, sex and year both have. Nothing is smoothed, and
    each age group is held level, so this is the marts' `survey_healthy_years`.
    """
    cells, parts = supplied_prevalence(prevalence), list[pd.DataFrame]()
    for supplied in supplied_rates(rates):
        tables = supplied_tables(supplied)
        warn(supplied.notes)
        for _, own in of_population(cells, supplied.population).groupby("health_measure"):
            for _, one_round in own.assign(information=information(own)).groupby("first_year"):
                parts += _one_round(tables, one_round)
    if not parts:
        raise InputError("prevalence: it shares no population, sex and year with the death rates.")
    rows = pd.concat(parts, ignore_index=True).dropna(subset="healthy_years")
    # Where rounds overlap, a year takes the one that it is most central to.
    rows = rows.sort_values("distance", ascending=False, kind="stable").drop(columns="distance")
    rows = rows.drop_duplicates([*_KEY, "age"], keep="last").sort_values([*_KEY, "age"])
    margin = Z_95 * rows.standard_error
    rows = rows.assign(
        healthy_years_lower=(rows.healthy_years - margin).clip(lower=0),
        healthy_years_upper=rows.healthy_years + margin,
        unhealthy_years=rows.remaining_years - rows.healthy_years,
        healthy_share=rows.healthy_years / rows.remaining_years,
    )
    absent = [name for name in _KEY if rows[name].isin((UNNAMED, NO_YEAR)).all()]
    return rows.drop(columns=absent).reset_index(drop=True)


def _one_round(tables: pd.DataFrame, cells: pd.DataFrame) -> Iterator[pd.DataFrame]:
    first = cells.iloc[0]
    rounds = {
        str(sex): Round.of(ages_within(own), own.prevalence.to_numpy(), sampling_variance(own))
        for sex, own in cells.groupby("sex")
    }
    if first.first_year != NO_YEAR:
        tables = tables[tables.year.between(first.first_year, first.last_year) | (tables.year < 0)]
    for (sex, year), table in tables.groupby(["sex", "year"]):
        ages = table.age.to_numpy()
        lived, women = _by_single_age(table)
        survivors = np.full(len(AGES), np.nan)
        survivors[ages] = table.survivors
        if sex == UNNAMED:
            matches = {name: ([one], [lived]) for name, one in rounds.items()}
        elif own := rounds.get(str(sex), rounds.get(UNNAMED)):
            matches = {str(sex): ([own], [lived])}
        elif sex == BOTH and set(SEXES) <= set(rounds) and np.isfinite(women).all():
            matches = {BOTH: ([rounds[one] for one in SEXES], [lived * women, lived * (1 - women)])}
        else:
            continue
        for name, (used, years_lived) in matches.items():
            healthy, error = direct_years(used, years_lived, survivors)
            yield pd.DataFrame(
                {
                    "population": first.population,
                    "health_measure": first.health_measure,
                    "sex": name,
                    "year": first.first_year if year == NO_YEAR else year,
                    "distance": abs(year - (first.first_year + first.last_year) / 2),
                    "age": ages,
                    "remaining_years": table.remaining_years.to_numpy(),
                    "healthy_years": healthy[ages],
                    "standard_error": error[ages],
                }
            )


def _by_single_age(table: pd.DataFrame) -> tuple[Array, Array]:
    """The years lived and women's share of them. A group's years thin out at its death rate."""
    starts = table.age.to_numpy()
    group = (np.searchsorted(starts, AGES, side="right") - 1).clip(min=0)
    since = AGES - starts[group]
    alive = np.exp(-table.death_rate.to_numpy()[group] * since.clip(min=0)) * (since >= 0)
    lived = table.years_lived.to_numpy()[group] * alive / np.bincount(group, alive)[group]
    return lived, table.female_share.to_numpy()[group]
