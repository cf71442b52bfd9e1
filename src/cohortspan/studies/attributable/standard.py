"""The national ages at death over which projected shares are averaged."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates, fit_years
from cohortspan.forecast.life_table import person_years
from cohortspan.stats.base import Array
from cohortspan.studies.attributable.base import SHARE_AGES, STEP


@dataclass(frozen=True)
class Standard:
    """The ages at death in the latest ordinary year's life table, which every year is given."""

    year: int
    deaths: dict[str, Array]

    @classmethod
    def from_rates(cls, rates: DeathRates, settings: Settings) -> Standard:
        ordinary = fit_years(rates.years, settings)
        year = ordinary[-1] if len(ordinary) else rates.years[-1]
        survivors = person_years(rates.rates[:, rates.years == year][:, 0])[0]
        deaths = survivors[:, SHARE_AGES] - survivors[:, SHARE_AGES + STEP]
        return cls(int(year), dict(zip(SEXES, deaths, strict=True)) | {"both": deaths.sum(axis=0)})

    def weights(self, sex: str, cohorts: NDArray[np.integer], years: NDArray[np.integer]) -> Array:
        """Over (year, cohort, age). An age group lies between two cohorts."""
        middle_birth = years[:, None] + 0.5 - (SHARE_AGES + STEP / 2)
        middles = cohorts + STEP / 2
        distance = middle_birth.clip(middles[0], middles[-1])[:, None] - middles[:, None]
        nearness = (1 - np.abs(distance) / STEP).clip(min=0)
        return nearness * self.deaths[sex] / self.deaths[sex].sum()
