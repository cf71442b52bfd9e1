"""Every model's forecasts from past origins, beside what then happened."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.frames import Columns, collect
from cohortspan.settings import MIN_FIT_YEARS, Settings
from cohortspan.stats.base import Array, FitError
from cohortspan.studies.backtests import (
    BACKTESTS,
    FIRST_ORIGIN,
    NO_CHANGE,
    SIMULATIONS,
    cases,
    histories_by_origin,
    origins,
    skipped_fits,
    stack_cases,
)
from cohortspan.studies.base import QUALITY, STATUS, DeathRates, status_part
from cohortspan.studies.cohorts import HISTORIES
from cohortspan.studies.mortality.forecast import Window
from cohortspan.studies.mortality.measures import Measures
from cohortspan.studies.mortality.models import MODELS, fit_model

TABLES = {
    "backtests": BACKTESTS,
    "histories": Columns(**HISTORIES.types, origin_year=int),
    "status": STATUS,
    "quality": QUALITY,
}


def backtest_tables(
    death_rates: pd.DataFrame, observations: pd.DataFrame, settings: Settings
) -> dict[str, pa.Table]:
    return collect(
        TABLES,
        (
            part
            for name, rows in death_rates.groupby("population")
            for part in _population(
                DeathRates.from_frame(rows), observations[observations.population == name], settings
            )
        ),
    )


def backtest(
    rates: DeathRates,
    histories: Mapping[int, pd.DataFrame],
    settings: Settings,
    models: Iterable[str] = MODELS,
) -> tuple[pd.DataFrame, Counter[str]]:
    """One population's cases, and how many origins each model could not be fitted at."""
    measures = Measures.headline(settings)
    observed = measures.of(rates.rates)
    parts, failures = [], Counter[str]()
    for origin, at_origin in origins(rates.years, settings):
        try:
            window = Window.cut(rates, histories[origin], at_origin)
        except FitError:
            continue
        years = np.intersect1d(window.future_years, rates.years)
        forecasts: dict[str, Array] = {
            NO_CHANGE: measures.of(window.past.rates[None, :, -1:]).repeat(len(years), axis=2)
        }
        for model in models:
            try:
                paths = fit_model(model, window, SIMULATIONS).death_rates(window.histories)
                forecasts[model] = measures.of(paths)[:, :, years - origin - 1]
            except FitError:
                failures[model] += 1
        seen = observed[:, np.isin(rates.years, years)]
        parts += [
            cases(paths, seen, years, measures.names, at_origin, model=model)
            for model, paths in forecasts.items()
        ]
    return stack_cases(parts).assign(population=rates.population), failures


def _population(
    rates: DeathRates, observations: pd.DataFrame, settings: Settings
) -> Iterator[tuple[str, pd.DataFrame]]:
    histories = histories_by_origin(observations, rates.years, settings)
    for origin, rows in histories.items():
        yield "histories", rows.assign(origin_year=origin)
    table, failures = backtest(rates, histories, settings)
    name = rates.population
    if table.empty:
        note = f"Needs {MIN_FIT_YEARS} years of death rates, and a later one after {FIRST_ORIGIN}."
        yield status_part(name, "forecast_backtests", "life_expectancy", "not_run", note)
        return
    note = f"From origins {table.origin_year.min()} to {table.origin_year.max()}."
    yield status_part(name, "forecast_backtests", "life_expectancy", "complete", note)
    yield "backtests", table
    yield skipped_fits(name, failures)
