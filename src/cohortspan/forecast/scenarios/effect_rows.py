"""What scenarios change, path by path: the rows of `scenario_effects`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from cohortspan.forecast.base import grid_frame
from cohortspan.forecast.both_sexes import WITH_BOTH
from cohortspan.forecast.health.outlook import HealthOutlook
from cohortspan.forecast.health.tables import HealthyYears
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.forecast.period_tables import SlabTables
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Array, interval

SCENARIO_EFFECTS = Columns(
    population=str, scenario=str, measure=str, sex=str, year=int, age=int, **estimate("change")
)
Levels = dict[str, tuple[Array, Array]]
"""Each measure's point estimate, and its draws."""


class EffectRows:
    """One scenario's rows, gathered a slab of years at a time."""

    def __init__(self, scenario: str, mortality: Outlook, health: HealthOutlook | None) -> None:
        """`health` is the headline measure, if it is forecast."""
        self._labels = {"population": mortality.observed.population, "scenario": scenario}
        self._first_survey = health.years[0] if health else 0
        self._years: list[Years] = []
        self._slabs: dict[str, list[Array]] = defaultdict(list)

    def add(self, years: Years, baseline: Levels, changed: Levels) -> None:
        self._years.append(years)
        for measure, (before, drawn_before) in baseline.items():
            central, drawn = changed[measure]
            central, drawn = central - before, drawn - drawn_before
            if measure == "death_rate":
                central, drawn = central / before, np.divide(drawn, drawn_before, out=drawn)
            lower, upper = interval(drawn)
            bounds = np.minimum(lower, central), np.maximum(upper, central)
            self._slabs[measure].append(np.array([central, *bounds]))

    def frames(self) -> Iterator[pd.DataFrame]:
        years = np.concatenate(self._years)
        for measure, slabs in self._slabs.items():
            is_shown = years >= (self._first_survey if measure == "healthy_years" else 0)
            change, lower, upper = np.concatenate(slabs, axis=2)[:, :, is_shown]
            yield grid_frame(
                {"sex": WITH_BOTH, "year": years[is_shown], "age": AGES[-change.shape[-1] :]},
                change=change,
                change_lower=lower,
                change_upper=upper,
                measure=measure,
                **self._labels,
            )


def levels(tables: SlabTables, healthy: HealthyYears | None) -> Levels:
    found: Levels = {
        "death_rate": (tables.rates[0], tables.rates[1:].astype(np.float32)),
        "remaining_years": (tables.remaining[0], tables.drawn[-1]),
    }
    return found | {"healthy_years": healthy} if healthy else found
