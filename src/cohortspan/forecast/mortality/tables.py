"""Life expectancy and death rates of every population, model and scenario."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial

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
from cohortspan.forecast.mortality.path_rates import MAX_RATE
from cohortspan.forecast.mortality.rate_model import FIT_STATISTICS, LEE_CARTER_TERMS
from cohortspan.forecast.mortality.selection import SELECTION, choose_default, sanity, settled
from cohortspan.forecast.mortality.specifications import scenario_histories
from cohortspan.forecast.mortality.window import Forecast, Window
from cohortspan.forecast.outlook import Outlook
from cohortspan.forecast.paths import ScenarioChange, summarise, year_slabs
from cohortspan.forecast.scenarios.engine import ScenarioRisks, StoredRisks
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


def life_expectancy(
    rates: Array, years: NDArray[np.int64], settings: Settings, change: ScenarioChange
) -> pd.DataFrame:
    """From death rates over (path, sex, year, age). Past `end_age`, partial years are null."""
    whole, bounded = _spans(settings)
    remaining, to_end_age = np.split(years_remaining(rates, whole + bounded), 2, axis=-1)
    return grid_frame(
        {"sex": SEXES, "year": years, "age": [age for age, _ in whole]},
        **summarise(
            remaining_years=remaining,
            partial_years=to_end_age,
            scenario_change_years=change.of(remaining),
        ),
    )


def _spans(settings: Settings) -> list[list[tuple[int, int | None]]]:
    """From each reported age: to death, and to `end_age`."""
    ages = sorted({*_REPORTED_AGES, settings.start_age})
    return [[(age, end) for age in ages] for end in (None, settings.end_age)]


def _population(
    rates: DeathRates,
    cohorts: pd.DataFrame,
    backtests: pd.DataFrame,
    risks: StoredRisks,
    settings: Settings,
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
    histories = scenario_histories(cohorts)
    baseline = histories.pop(BASELINE)
    engine = risks.scenarios(rates, settings)
    default = Outlook.default(rates, cohorts, settings)
    # Only scenarios need the rivals' fits again.
    fits: dict[str, Forecast] = {}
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
        [(_, rows, central[model])] = _scenario_tables(window, fitted, {BASELINE: baseline})
        yield from _period_tables(window, rows, central[model], model, BASELINE)
        if histories or shared:
            fits[model] = fitted
    capped = sum(int(np.sum(point >= MAX_RATE)) for point in central.values())
    yield quality_part(name, "projected_death_rates_capped", capped, f"Rates held at {MAX_RATE:g}.")
    if not central:
        return
    checks = {model: sanity(settled(point, window)) for model, point in central.items()}
    selection = choose_default(checks, backtests, settings)
    yield "selection", selection.assign(population=name)
    [chosen] = selection.model[selection.is_default_model]
    split = partial(life_expectancy_changes, rates, window, fits[chosen])
    for rows in split(central[chosen]):
        yield "changes", rows.assign(population=name, model=chosen, scenario=BASELINE)
    for model, fitted in fits.items():
        scenarios = engine if model == chosen else histories
        for scenario, rows, point in _scenario_tables(window, fitted, scenarios):
            yield from _period_tables(window, rows, point, model, scenario)
            if model == chosen:
                log_ratios = engine[scenario].log_ratios("death", window.future_years)
                for parts in split(point, log_ratios):
                    yield "changes", parts.assign(population=name, model=model, scenario=scenario)


def _period_tables(
    window: Window, rows: pd.DataFrame, point: Array, model: str, scenario: str
) -> Parts:
    rates = grid_frame({"sex": SEXES, "year": window.future_years, "age": AGES}, death_rate=point)
    tables = {"life_expectancy": rows, "death_rates": rates}
    return labelled(
        tables.items(), population=window.past.population, model=model, scenario=scenario
    )


def _scenario_tables(
    window: Window, fitted: Forecast, scenarios: Mapping[str, pd.DataFrame | ScenarioRisks]
) -> Iterator[tuple[str, pd.DataFrame, Array]]:
    """Each scenario's rows of life expectancy, and the point estimate of its death rates.

    The default model takes the engine's ratios. Its rivals read other cohort histories instead.
    """
    rows, points = defaultdict(list), defaultdict(list)
    slabs = year_slabs(len(window.future_years), window.settings.simulations // 4)
    for slab in slabs if scenarios else ():
        years, change = window.future_years[slab], ScenarioChange()
        baseline = fitted.death_rates(window.histories, slab)
        if BASELINE not in scenarios:
            change.of(years_remaining(baseline, _spans(window.settings)[0]))
        for name, scenario in scenarios.items():
            paths = baseline
            if isinstance(scenario, ScenarioRisks):
                paths = baseline * scenario.death_ratios(years)
            elif name != BASELINE:
                paths = fitted.death_rates(scenario, slab)
            rows[name].append(life_expectancy(paths, years, window.settings, change))
            points[name].append(paths[0].copy())
    for name, scenario in scenarios.items():
        table = pd.concat(rows[name]).sort_values(["sex", "year", "age"])
        histories = window.histories if isinstance(scenario, ScenarioRisks) else scenario
        outside = fitted.is_outside_fitted_range(histories)[:, : len(window.future_years)]
        table["is_outside_fitted_range"] = np.repeat(outside, len(table) // outside.size)
        yield name, table, np.concatenate(points[name], axis=1)
