"""Life expectancy and death rates of every population, model and scenario."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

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
from cohortspan.forecast.life_table import AGES, years_remaining
from cohortspan.forecast.mortality.drivers import life_expectancy_changes
from cohortspan.forecast.mortality.models import MODELS, fit_model
from cohortspan.forecast.mortality.rate_model import FIT_STATISTICS, LEE_CARTER_TERMS, MAX_RATE
from cohortspan.forecast.mortality.selection import SELECTION, choose_default, sanity, settled
from cohortspan.forecast.mortality.specifications import scenario_histories
from cohortspan.forecast.mortality.window import Forecast, Window
from cohortspan.forecast.paths import ScenarioChange, summarise, year_slabs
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
    central: dict[str, dict[str, Array]] = {}
    capped = 0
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
        central[model] = {}
        for scenario, rows, point in _scenario_tables(window, fitted, scenarios):
            capped += int(np.sum(point >= MAX_RATE))
            central[model][scenario] = point
            axes = {"sex": SEXES, "year": window.future_years, "age": AGES}
            tables = {"life_expectancy": rows, "death_rates": grid_frame(axes, death_rate=point)}
            yield from labelled(tables.items(), population=name, model=model, scenario=scenario)
    yield quality_part(name, "projected_death_rates_capped", capped, f"Rates held at {MAX_RATE:g}.")
    if central:
        checks = {
            model: sanity(settled(by_scenario[BASELINE], window))
            for model, by_scenario in central.items()
        }
        selection = choose_default(checks, backtests, settings)
        yield "selection", selection.assign(population=name)
        [default] = selection.model[selection.is_default_model]
        # Only the point estimate is split, and that needs no paths.
        fitted = fit_model(default, window, 0)
        for scenario, projected in central[default].items():
            changes = life_expectancy_changes(rates, window, fitted, scenarios[scenario], projected)
            for rows in changes:
                yield "changes", rows.assign(population=name, model=default, scenario=scenario)


def _scenario_tables(
    window: Window, fitted: Forecast, scenarios: dict[str, pd.DataFrame]
) -> Iterator[tuple[str, pd.DataFrame, Array]]:
    """Each scenario's rows of life expectancy, and the point estimate of its death rates."""
    rows, points = defaultdict(list), defaultdict(list)
    for slab in year_slabs(len(window.future_years), window.settings.simulations // 4):
        change = ScenarioChange()
        for scenario, histories in scenarios.items():
            paths = fitted.death_rates(histories, slab)
            years = window.future_years[slab]
            rows[scenario].append(life_expectancy(paths, years, window.settings, change))
            points[scenario].append(paths[0].copy())
    for scenario, histories in scenarios.items():
        table = pd.concat(rows[scenario]).sort_values(["sex", "year", "age"])
        outside = fitted.is_outside_fitted_range(histories)
        table["is_outside_fitted_range"] = np.repeat(outside, len(table) // outside.size)
        yield scenario, table, np.concatenate(points[scenario], axis=1)
