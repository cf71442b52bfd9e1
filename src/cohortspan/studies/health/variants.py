"""The main model's assumptions, and the three that Cao (2016) relaxes one at a time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.forecast.base import SEXES
from cohortspan.stats.base import Array
from cohortspan.studies.base import MAIN


class Variant:
    """A constant hazard ratio, no recovery, and people in households only."""

    name = MAIN

    def hazard_ratio(self, constant: Array, ages: NDArray[np.int64]) -> Array:
        return constant

    def recovery(self, ages: NDArray[np.int64]) -> Array | float:
        return 0.0

    def prevalence(self, grid: Array, times: NDArray[np.int64], ages: NDArray[np.int64]) -> Array:
        return grid


AS_PUBLISHED = Variant()


class AgeVaryingHazardRatio(Variant):
    """Guillot and Yu's (2009) curve for both sexes, as Cao quotes it."""

    name = "age_varying_hazard_ratio"

    def hazard_ratio(self, constant: Array, ages: NDArray[np.int64]) -> Array:
        return 5.51 * np.exp(-0.049 * (ages - 65))


class Recovery(Variant):
    """Guillot and Yu's (2009) yearly chance of recovery, as Cao quotes it, turned into a rate."""

    name = "recovery"

    def recovery(self, ages: NDArray[np.int64]) -> Array:
        # The curve was fitted to older people, and would pass 1 at the youngest start_age.
        chance = 0.353 * np.exp(-0.043 * (np.maximum(ages, 55) - 65))
        return chance / (1 - chance / 2)


@dataclass(frozen=True)
class Institutional(Variant):
    """People in institutions added, from one population's rows of the user's table."""

    table: pd.DataFrame
    name = "institutional_population"

    def prevalence(self, grid: Array, times: NDArray[np.int64], ages: NDArray[np.int64]) -> Array:
        share, disabled = (
            np.array([self._interpolate(sex, column, times, ages) for sex in SEXES])
            for column in ("institutional_share", "disability_prevalence")
        )
        return (1 - share) * grid + share * disabled

    def _interpolate(
        self, sex: str, column: str, times: NDArray[np.int64], ages: NDArray[np.int64]
    ) -> Array:
        """Straight lines between the middles of age groups and of years, level beyond them."""
        rows = self.table[self.table.sex == sex].sort_values("age_start")
        by_year = {
            year + 0.5: np.interp(ages, (one.age_start + one.age_end + 1) / 2, one[column])
            for year, one in rows.groupby("year")
        }
        at_each_age = np.transpose(list(by_year.values()))
        return np.transpose([np.interp(times, list(by_year), values) for values in at_each_age])
