"""Life expectancy and death rates of every population, model and scenario."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import (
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
from cohortspan.forecast.changes import CHANGES
from cohortspan.forecast.life_table import years_remaining
from cohortspan.forecast.mortality.cohort_life import cohort_life_expectancy, whole_lives
from cohortspan.forecast.mortality.drivers import life_expectancy_changes
from cohortspan.forecast.mortality.models import MODELS, fit_model
from cohortspan.forecast.mortality.rate_model import FIT_STATISTICS, LEE_CARTER_TERMS, MAX_RATE
from cohortspan.forecast.mortality.selection import SELECTION, choose_default, sanity
from cohortspan.forecast.mortality.specifications import scenario_histories
from cohortspan.forecast.mortality.window import AGES, Forecast, Window
from cohortspan.forecast.paths import ScenarioChange, summarise
from cohortspan.runtime.tables import Columns, Parts, collect, estimate, labelled
from cohortspan.stats.base import Array, FitError

_KEY = {"population": str, "model": str, "scenario": str, "sex": str, "year": int, "age": int}
TABLES = {
    "life_expectancy": Columns(
        **_KEY,
        **estimate("remaining_years", "partial_years", "scenario_change_years"),
        is_outside_fitted_range=bool,
    ),
    "death_rates": Columns(**_KEY, death_rate=float),
    "cohort_life_expectancy": Columns(**_KEY, **estimate("remaining_years")),
    "changes": CHANGES,
    "selection": SELECTION,
    "coefficients": COEFFICIENTS,
    "fit_statistics": FIT_STATISTICS,
    "terms": LEE_CARTER_TERMS,
    "status": STATUS,
    "quality": QUALITY,
}
_ANALYSIS = "life_expectancy"
_REPORTED_AGES = (0, 18, 25, 40, 50, 55, 60, 65, 75, 85)


def mortality_tables(
    death_rates: pd.DataFrame, cohorts: pd.DataFrame, backtests: pd.DataFrame, settings: Settings
) -> dict[str, pa.Table]:
    return collect(
        TABLES,
        (
            part
            for population, rows in death_rates.groupby("population")
            for part in _population(
                DeathRates.from_frame(rows),
                cohorts[cohorts.population == population],
                backtests[backtests.population == population],
                settings,
            )
        ),
    )


def life_expectancy(
    rates: Array, years: NDArray[np.int64], settings: Settings, change: ScenarioChange
) -> pd.DataFrame:
    """From death rates over (path, sex, year, age). Past `end_age`, partial years are null."""
    ages = np.unique([*_REPORTED_AGES, settings.start_age])
    spans = [(age, end) for end in (None, settings.end_age) for age in ages]
    remaining, partial = np.split(years_remaining(rates, spans), 2, axis=-1)
    return grid_frame(
        {"sex": SEXES, "year": years, "age": ages},
        **summarise(
            remaining_years=remaining,
            partial_years=partial,
            scenario_change_years=change.of(remaining),
        ),
    )


def _population(
    rates: DeathRates, cohorts: pd.DataFrame, backtests: pd.DataFrame, settings: Settings
) -> Parts:
    name = rates.population
    observed = life_expectancy(rates.rates[None], rates.years, settings, ScenarioChange())
    yield "life_expectancy", observed.assign(population=name, model=OBSERVED, scenario=BASELINE)
    yield quality_part(
        name,
        "zero_death_rates_raised",
        int(np.sum(rates.rates <= 0)),
        "Cells with no deaths. Forecasts take the log of half the lowest rate at that age instead.",
    )
    scenarios = scenario_histories(cohorts)
    checks, capped = {}, 0
    for model in MODELS:
        try:
            window = Window.cut(rates, scenarios[BASELINE], settings)
            fitted = fit_model(model, window, settings.simulations)
        except FitError as error:
            yield status_part(name, _ANALYSIS, model, "not_run", f"Not projected: {error}.")
            continue
        years = window.past.years
        yield status_part(name, _ANALYSIS, model, "complete", f"Fitted to {years[0]}-{years[-1]}.")
        for table, rows in fitted.describe().items():
            yield table, rows.assign(analysis=_ANALYSIS) if table == "coefficients" else rows
        change = ScenarioChange()
        for scenario, histories in scenarios.items():
            paths = fitted.death_rates(histories)
            capped += np.sum(paths[0] >= MAX_RATE)
            if scenario == BASELINE:
                checks[model] = sanity(paths[0])
            tables = _period_tables(window, fitted, histories, paths, change)
            yield from labelled(tables, population=name, model=model, scenario=scenario)
    yield quality_part(name, "projected_death_rates_capped", capped, f"Rates held at {MAX_RATE:g}.")
    if checks:
        selection = choose_default(checks, backtests, settings)
        yield "selection", selection.assign(population=name)
        [default] = selection.model[selection.is_default_model]
        yield from _default_tables(default, rates, window, scenarios)


def _period_tables(
    window: Window, fitted: Forecast, histories: pd.DataFrame, paths: Array, change: ScenarioChange
) -> Parts:
    table = life_expectancy(paths, window.future_years, window.settings, change)
    outside = fitted.is_outside_fitted_range(histories)
    table["is_outside_fitted_range"] = np.repeat(outside, len(table) // outside.size)
    yield "life_expectancy", table
    axes = {"sex": SEXES, "year": window.future_years, "age": AGES}
    yield "death_rates", grid_frame(axes, death_rate=paths[0])


def _default_tables(
    model: str, rates: DeathRates, window: Window, scenarios: dict[str, pd.DataFrame]
) -> Parts:
    """What only the default model reports: cohort life expectancy, and the parts of each change."""
    longer = whole_lives(window)
    fitted = fit_model(model, longer, window.settings.simulations)
    for scenario, histories in scenarios.items():
        labels = {"population": rates.population, "model": model, "scenario": scenario}
        paths = fitted.death_rates(histories)
        yield (
            "cohort_life_expectancy",
            cohort_life_expectancy(rates, longer, paths).assign(**labels),
        )
        projected = paths[0, :, : len(window.future_years)]
        for rows in life_expectancy_changes(rates, window, fitted, histories, projected):
            yield "changes", rows.assign(**labels)
