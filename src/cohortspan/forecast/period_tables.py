"""Period life tables: the rows of `life_tables`."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from cohortspan.forecast.base import BASELINE, grid_frame
from cohortspan.forecast.both_sexes import WITH_BOTH, with_both
from cohortspan.forecast.life_table import AGES, through_ages, work_back, work_forward
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.forecast.paths import summarise
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Array

TABLE_COLUMNS = {
    **estimate("death_rate"),
    **dict.fromkeys(("death_probability", "survivors", "years_lived"), float),
    **estimate("remaining_years"),
}
LIFE_TABLES = Columns(
    population=str,
    scenario=str,
    sex=str,
    year=int,
    age=int,
    **TABLE_COLUMNS,
    is_projected=bool,
    is_default=bool,
)


def table_columns(rates: Array, surviving: Array, lived: Array) -> dict[str, Array]:
    """A life table's columns, from arrays over (path, ..., age). One path gives no intervals."""
    survivors, years_lived = work_forward(surviving[0], lived[0])
    return {
        "death_probability": 1 - surviving[0],
        "survivors": survivors,
        "years_lived": years_lived,
        **summarise(death_rate=rates, remaining_years=work_back(surviving, lived)),
    }


def life_table_rows(outlook: Outlook, scenario: str = BASELINE) -> Iterator[pd.DataFrame]:
    """The observed years, which only the baseline has, and then the projected ones."""
    if scenario == BASELINE:
        observed = outlook.observed
        yield slab_rows(outlook, scenario, observed.years, observed.rates[None])
    for years, rates in outlook.slabs():
        yield slab_rows(outlook, scenario, years, rates)


def slab_rows(outlook: Outlook, scenario: str, years: Years, rates: Array) -> pd.DataFrame:
    rates = with_both(rates, outlook.female_share(years))
    return grid_frame(
        {"sex": WITH_BOTH, "year": years, "age": AGES},
        **table_columns(rates, *through_ages(rates)),
        population=outlook.observed.population,
        scenario=scenario,
        is_projected=years[0] not in outlook.observed.years,
        is_default=scenario == BASELINE,
    )
