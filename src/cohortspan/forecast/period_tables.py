"""Period life tables: the rows of `life_tables`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import chain

import numpy as np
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


class PathTables:
    """Life tables on every path, from arrays over (path, ..., age). One path gives no bounds."""

    def __init__(self, rates: Array, surviving: Array, lived: Array) -> None:
        self.rates, self.surviving, self.lived = rates, surviving, lived
        self.remaining = work_back(surviving, lived)

    @cached_property
    def remaining_years(self) -> dict[str, Array]:
        return summarise(remaining_years=self.remaining)

    def columns(self) -> dict[str, Array]:
        survivors, years_lived = work_forward(self.surviving[0], self.lived[0])
        return {
            "death_probability": 1 - self.surviving[0],
            "survivors": survivors,
            "years_lived": years_lived,
            **summarise(death_rate=self.rates),
            **self.remaining_years,
        }


class SlabTables(PathTables):
    """The period tables of a few years, for women, men and both."""

    def __init__(self, outlook: Outlook, years: Years, rates: Array) -> None:
        """`rates` are over (path, sex, year, age). Observed rates are one path."""
        self.outlook, self.years, self.female_share = outlook, years, outlook.female_share(years)
        rates = with_both(rates, self.female_share)
        super().__init__(rates, *through_ages(rates))

    @cached_property
    def drawn(self) -> list[Array]:
        """`surviving`, `lived` and `remaining` on the simulated paths, or else on the only one.

        Bounds need few digits, and single precision halves the time that sorting takes.
        """
        return [
            (values[1:] if len(values) > 1 else values).astype(np.float32, order="F")
            for values in (self.surviving, self.lived, self.remaining)
        ]

    def rows(self, scenario: str = BASELINE) -> pd.DataFrame:
        observed = self.outlook.observed
        return grid_frame(
            {"sex": WITH_BOTH, "year": self.years, "age": AGES},
            **self.columns(),
            population=observed.population,
            scenario=scenario,
            is_projected=self.years[0] not in observed.years,
            is_default=scenario == BASELINE,
        )


def life_table_rows(outlook: Outlook) -> Iterator[pd.DataFrame]:
    """The observed years, and then the projected ones."""
    observed = outlook.observed
    for years, rates in chain([(observed.years, observed.rates[None])], outlook.slabs()):
        yield SlabTables(outlook, years, rates).rows()
