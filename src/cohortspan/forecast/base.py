"""What every analysis shares: result columns, seeded streams and arrays of rates."""

from __future__ import annotations

import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.errors import InputError
from cohortspan.runtime.grid import Grid
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array

SEXES = ("female", "male")
BASELINE = "baseline"
OBSERVED = "observed"

STATUS = Columns(population=str, analysis=str, part=str, status=str, input_origin=str, note=str)
QUALITY = Columns(subject=str, check_name=str, affected_count=int, detail=str)
COEFFICIENTS = Columns(
    population=str,
    analysis=str,
    model=str,
    outcome=str,
    health_measure=str,
    sex=str,
    term=str,
    coefficient=float,
    standard_error=float,
)


def status_part(
    population: str, analysis: str, part: str, status: str, note: str, origin: str | None = None
) -> tuple[str, pd.DataFrame]:
    """A row of `analysis_status`, for `frames.collect`."""
    row = (population, analysis, part, status, origin, note)
    return "status", pd.DataFrame([row], columns=list(STATUS.types))


def quality_part(subject: str, name: str, count: int, detail: str) -> tuple[str, pd.DataFrame]:
    """A row of `data_quality`, for `frames.collect`."""
    return "quality", pd.DataFrame([(subject, name, count, detail)], columns=list(QUALITY.types))


def refusal(message: str) -> InputError:
    """Stops the build with exit status 2. The prefix carries the message out through dbt."""
    return InputError(f"Cannot proceed: {message}")


def random_stream(settings: Settings, *purpose: str | int) -> np.random.Generator:
    """Draws that depend on the seed and their purpose alone, not on what else is being built."""
    return np.random.default_rng([settings.seed, *(zlib.crc32(str(p).encode()) for p in purpose)])


@dataclass(frozen=True)
class DeathRates:
    """One population's rows of `death_rates`, as arrays over (sex, year, age from 0 to 110)."""

    population: str
    years: NDArray[np.int64]
    rates: Array
    exposures: Array
    """NaN where only rates were supplied."""

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> DeathRates:
        ordered = frame.sort_values(["sex", "year", "age"])
        years = np.unique(ordered.year).astype(np.int64)
        rates, exposures = (
            ordered[name].to_numpy(float).reshape(len(SEXES), len(years), -1)
            for name in ("death_rate", "exposure")
        )
        return cls(ordered.population.iloc[0], years, rates, exposures)

    def only(self, years: NDArray[np.int64]) -> DeathRates:
        kept = np.isin(self.years, years)
        return DeathRates(
            self.population, self.years[kept], self.rates[:, kept], self.exposures[:, kept]
        )


def fit_years(available: NDArray[np.int64], settings: Settings) -> NDArray[np.int64]:
    """The years that may set a drift or a jump-off."""
    within = (available >= settings.first_fit_year) & (available <= settings.fit_limit)
    return available[within & ~np.isin(available, settings.shock_years)]


def base_years(
    supported: NDArray[np.int64], settings: Settings, published: int = 2010
) -> list[int]:
    """The years that changes are measured from, out of those that the data support.

    That is the `base_year` setting, or else the papers' year and the latest that is no shock.
    """
    usable = supported[supported < settings.last_projection_year]
    if settings.base_year is not None:
        return [settings.base_year] if settings.base_year in usable else []
    calm = [int(year) for year in usable if year not in settings.shock_years]
    return sorted({published, max(calm)} & set(calm)) if calm else []


def grid_frame(axes: dict[str, Any], **values: Any) -> pd.DataFrame:
    return Grid(axes, **values).to_frame()
