"""Life expectancy and death rates of every population, model and scenario."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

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
    quality_part,
    status_part,
)
from cohortspan.forecast.changes import CHANGES
from cohortspan.forecast.life_table import AGES, years_remaining
from cohortspan.forecast.mortality.drivers import life_expectancy_changes
from cohortspan.forecast.mortality.models import MODELS, fit_model
from cohortspan.forecast.mortality.path_rates import MAX_RATE
from cohortspan.forecast.mortality.rate_model import FIT_STATISTICS, LEE_CARTER_TERMS
from cohortspan.forecast.mortality.selection import SELECTION, choose_default, sanity, settled
from cohortspan.forecast.mortality.specifications import scenario_histories
from cohortspan.forecast.mortality.window import Forecast, Window
from cohortspan.forecast.outlook import Outlook
from cohortspan.forecast.paths import ScenarioChange, summarise, year_slabs
from cohortspan.forecast.scenarios.engine import ScenarioRisks, StoredRisks
from cohortspan.runtime.grid import Grid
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
    death_rates: pd.DataFrame,
    cohorts: pd.DataFrame,
    backtests: pd.DataFrame,
    risks: StoredRisks,
    settings: Settings,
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
                risks,
                settings,
            )
        ),
    )


def _spans(settings: Settings) -> list[tuple[int, int | None]]:
    """From each reported age to death, and then from each to `end_age`."""
    return [(age, end) for end in (None, settings.end_age) for age in _ages(settings)]


def _ages(settings: Settings) -> list[int]:
    return sorted({*_REPORTED_AGES, settings.start_age})


def _expectancy_columns(lived: Array, change: ScenarioChange) -> dict[str, Array]:
    """From years over (path, sex, year, span). Past `end_age`, partial years are null."""
    remaining, to_end_age = np.split(lived, 2, axis=-1)
    return summarise(
        remaining_years=remaining,
        partial_years=to_end_age,
        scenario_change_years=change.of(remaining),
    )


def _expectancy_rows(
    years: NDArray[np.int64], slabs: list[dict[str, Array]], settings: Settings
) -> Grid:
    columns = {name: np.concatenate([slab[name] for slab in slabs], axis=1) for name in slabs[0]}
    return Grid({"sex": SEXES, "year": years, "age": _ages(settings)}, **columns)


def _population(
    rates: DeathRates,
    cohorts: pd.DataFrame,
    backtests: pd.DataFrame,
    risks: StoredRisks,
    settings: Settings,
) -> Parts:
    name = rates.population
    lived = years_remaining(rates.rates[None], _spans(settings))
    observed = _expectancy_rows(
        rates.years, [_expectancy_columns(lived, ScenarioChange())], settings
    )
    yield "life_expectancy", observed.assign(population=name, model=OBSERVED, scenario=BASELINE)
    yield quality_part(
        name,
        "zero_death_rates_raised",
        int(np.sum(rates.rates <= 0)),
        "Cells with no deaths. Forecasts take the log of half the lowest rate at that age instead.",
    )
    histories = scenario_histories(cohorts)
    baseline = histories.pop(BASELINE)
    engine = risks.scenarios(rates, settings)
    default = Outlook.default(rates, cohorts, settings)
    central: dict[str, Array] = {}
    for model in MODELS:
        try:
            window = Window.cut(rates, baseline, settings)
            shared = default.fitted if model == default.model else None
            fitted = shared or fit_model(model, window, settings.simulations)
        except FitError as error:
            yield status_part(name, _ANALYSIS, model, "not_run", f"Not projected: {error}.")
            continue
        years = window.past.years
        yield status_part(name, _ANALYSIS, model, "complete", f"Fitted to {years[0]}-{years[-1]}.")
        for table, rows in fitted.describe().items():
            yield table, rows.assign(analysis=_ANALYSIS) if table == "coefficients" else rows
        scenarios = {BASELINE: baseline, **(engine if shared else histories)}
        for scenario, rows, point in _scenario_tables(window, fitted, scenarios):
            central.setdefault(model, point)
            yield from _period_tables(window, rows, point, model, scenario)
            if shared:
                own = engine.get(scenario)
                log_ratios = own.log_ratios("death", window.future_years) if own else None
                for parts in life_expectancy_changes(rates, window, fitted, point, log_ratios):
                    yield "changes", parts.assign(population=name, model=model, scenario=scenario)
    capped = sum(int(np.sum(point >= MAX_RATE)) for point in central.values())
    yield quality_part(name, "projected_death_rates_capped", capped, f"Rates held at {MAX_RATE:g}.")
    if central:
        checks = {model: sanity(settled(point, window)) for model, point in central.items()}
        yield "selection", choose_default(checks, backtests, settings).assign(population=name)


def _period_tables(window: Window, rows: Grid, point: Array, model: str, scenario: str) -> Parts:
    rates = Grid({"sex": SEXES, "year": window.future_years, "age": AGES}, death_rate=point)
    tables = {"life_expectancy": rows, "death_rates": rates}
    return labelled(
        tables.items(), population=window.past.population, model=model, scenario=scenario
    )


def _scenario_tables(
    window: Window, fitted: Forecast, scenarios: Mapping[str, pd.DataFrame | ScenarioRisks]
) -> Iterator[tuple[str, Grid, Array]]:
    """Each scenario's rows of life expectancy, and the point estimate of its death rates.

    The default model takes the engine's ratios. Its rivals read other cohort histories instead.
    The baseline comes first.
    """
    lived, points = defaultdict(list), defaultdict(list)
    spans = _spans(window.settings)
    for slab in year_slabs(len(window.future_years), window.settings.simulations // 4):
        baseline, change = fitted.death_rates(window.histories, slab), ScenarioChange()
        # Many scenarios leave all that a rival reads as it was.
        known: dict[bytes | str, tuple[Array, Array]] = {}
        for name, scenario in scenarios.items():
            is_scaled = isinstance(scenario, ScenarioRisks)
            key = name if is_scaled else fitted.covariates(scenario, slab).tobytes()
            if key not in known:
                paths = baseline
                if isinstance(scenario, ScenarioRisks):
                    paths = baseline * scenario.death_ratios(window.future_years[slab])
                elif name != BASELINE:
                    paths = fitted.death_rates(scenario, slab)
                known[key] = years_remaining(paths, spans), paths[0].copy()
            lived[name].append(_expectancy_columns(known[key][0], change))
            points[name].append(known[key][1])
    for name, scenario in scenarios.items():
        table = _expectancy_rows(window.future_years, lived[name], window.settings)
        histories = window.histories if isinstance(scenario, ScenarioRisks) else scenario
        outside = fitted.is_outside_fitted_range(histories)[:, : len(window.future_years)]
        table = table.assign(is_outside_fitted_range=outside.repeat(len(table) // outside.size))
        yield name, table, np.concatenate(points[name], axis=1)
