"""Period life expectancy and death rates of every population, model and scenario."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from cohortspan.frames import Columns, collect, estimate
from cohortspan.settings import Settings
from cohortspan.stats.base import Array, FitError
from cohortspan.stats.life_table import years_between
from cohortspan.studies.base import (
    BASELINE,
    COEFFICIENTS,
    OBSERVED,
    QUALITY,
    SEXES,
    STATUS,
    DeathRates,
    grid_frame,
    quality_part,
    status_part,
)
from cohortspan.studies.mortality.cohort_lee_carter import AGES, CohortLeeCarter
from cohortspan.studies.specifications import (
    FIT_STATISTICS,
    LEE_CARTER_TERMS,
    MAX_RATE,
    SPECIFICATIONS,
    available_models,
    scenario_histories,
    summarise,
)

_KEY = {"population": str, "model": str, "scenario": str, "sex": str, "year": int, "age": int}
TABLES = {
    "life_expectancy": Columns(
        **_KEY, **estimate("remaining_years", "partial_years"), is_outside_fitted_range=bool
    ),
    "death_rates": Columns(**_KEY, death_rate=float),
    "coefficients": COEFFICIENTS,
    "fit_statistics": FIT_STATISTICS,
    "terms": LEE_CARTER_TERMS,
    "status": STATUS,
    "quality": QUALITY,
}
_ANALYSIS = "life_expectancy"
_REPORTED_AGES = (0, 18, 25, 40, 50, 55, 60, 65, 75, 85)
_PATHS_PER_BLOCK = 4


def mortality_tables(
    death_rates: pd.DataFrame, cohorts: pd.DataFrame, settings: Settings
) -> dict[str, pa.Table]:
    return collect(
        TABLES,
        (
            part
            for population, rows in death_rates.groupby("population")
            for part in _population(
                DeathRates.from_frame(rows), cohorts[cohorts.population == population], settings
            )
        ),
    )


def life_expectancy(rates: Array, years: NDArray[np.int64], settings: Settings) -> pd.DataFrame:
    """From death rates over (path, sex, year, age). Past `end_age`, partial years are null."""
    ages = np.unique([*_REPORTED_AGES, settings.start_age])
    to_ages = np.repeat([len(AGES), settings.end_age], len(ages))
    # Blocks that fit in the processor's cache are several times faster than whole arrays.
    blocks = np.array_split(rates, len(rates) // _PATHS_PER_BLOCK + 1)
    lived = np.concatenate([years_between(block, np.tile(ages, 2), to_ages) for block in blocks])
    remaining, partial = np.split(lived, 2, axis=-1)
    partial[..., ages >= settings.end_age] = np.nan
    return grid_frame(
        {"sex": SEXES, "year": years, "age": ages},
        **summarise(remaining_years=remaining, partial_years=partial),
    )


def _population(
    rates: DeathRates, cohorts: pd.DataFrame, settings: Settings
) -> Iterator[tuple[str, pd.DataFrame]]:
    name = rates.population
    observed = life_expectancy(rates.rates[None], rates.years, settings)
    yield "life_expectancy", observed.assign(population=name, model=OBSERVED, scenario=BASELINE)
    yield quality_part(
        name,
        "zero_death_rates_raised",
        np.sum(rates.rates <= 0),
        "Cells with no deaths. Forecasts take the log of half the lowest rate at that age instead.",
    )
    scenarios = scenario_histories(cohorts)
    capped = 0
    for model in SPECIFICATIONS:
        if model not in available_models(scenarios[BASELINE]):
            yield status_part(name, _ANALYSIS, model, "not_run", "Needs a cohort_histories table.")
            continue
        try:
            fitted = CohortLeeCarter.fit(
                model, rates, scenarios[BASELINE], settings, settings.simulations
            )
        except FitError as error:
            yield status_part(name, _ANALYSIS, model, "not_run", f"Not projected: {error}.")
            continue
        years = fitted.rate_model.years
        yield status_part(name, _ANALYSIS, model, "complete", f"Fitted to {years[0]}-{years[-1]}.")
        described = fitted.rate_model.describe(settings, population=name, outcome="death")
        described["coefficients"]["analysis"] = _ANALYSIS
        yield from described.items()
        for scenario, histories in scenarios.items():
            labels = {"population": name, "model": model, "scenario": scenario}
            paths = fitted.death_rates(histories)
            capped += np.sum(paths[0] >= MAX_RATE)
            table = life_expectancy(paths, fitted.future_years, settings)
            outside = fitted.is_outside_fitted_range(histories)
            table["is_outside_fitted_range"] = np.repeat(
                outside, len(table) // max(outside.size, 1)
            )
            yield "life_expectancy", table.assign(**labels)
            axes = {"sex": SEXES, "year": fitted.future_years, "age": AGES}
            yield "death_rates", grid_frame(axes, death_rate=paths[0], **labels)
    yield quality_part(name, "projected_death_rates_capped", capped, f"Rates held at {MAX_RATE:g}.")
