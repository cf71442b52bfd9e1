"""The default forecast of healthy years, its decomposition, and every health model's backtests."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import BACKTESTS
from cohortspan.forecast.base import BASELINE, status_part
from cohortspan.forecast.changes import CHANGES
from cohortspan.forecast.mortality.selection import PREVALENCE_TREND
from cohortspan.forecast.mortality.specifications import RISKS, scenario_histories
from cohortspan.forecast.paths import ScenarioChange
from cohortspan.runtime.tables import Parts, collect
from cohortspan.stats.base import FitError
from cohortspan.studies.health import tables
from cohortspan.studies.health.backtest import backtest
from cohortspan.studies.health.decomposition import healthy_year_changes
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.prevalence_trend import PrevalenceTrend
from cohortspan.studies.health.series import HealthSeries, health_series

_SHARED = ("health_expectancy", "transition_rates", "coefficients", "status", "quality")
TABLES = {name: tables.TABLES[name] for name in _SHARED} | {
    "backtests": BACKTESTS,
    "changes": CHANGES,
}


def default_health_tables(
    cells: pd.DataFrame,
    death_rates: pd.DataFrame,
    hazard_ratios: pd.DataFrame,
    cohorts: pd.DataFrame,
    past_cohorts: pd.DataFrame,
    default_models: pd.DataFrame,
    settings: Settings,
) -> dict[str, pa.Table]:
    """`past_cohorts` are the histories at each origin, as the backtests of mortality cut them."""
    mortality_models = default_models.set_index("population").default_model

    def parts() -> Parts:
        for series in health_series(cells, death_rates, hazard_ratios, settings):
            population = series.deaths.population
            if population not in mortality_models:
                continue
            own, past = (table[table.population == population] for table in (cohorts, past_cohorts))
            try:
                series.require_ages(settings)
                window = FittingWindow.cut(series, settings, settings.simulations)
            except FitError:
                continue  # The paper's models meet the same obstacle, and report it.
            mortality_model = mortality_models[population]
            scenarios = scenario_histories(own)
            yield from series.label(_projected(series, window, mortality_model, scenarios))
            yield from _backtested(series, past, mortality_model, settings)

    return collect(TABLES, parts())


def _projected(
    series: HealthSeries,
    window: FittingWindow,
    mortality_model: str,
    scenarios: dict[str, pd.DataFrame],
) -> Parts:
    model = PrevalenceTrend.fit(window, mortality_model, scenarios[BASELINE])
    note = f"Its death rates are those of {mortality_model}."
    part = f"{series.measure}: {PREVALENCE_TREND}"
    yield status_part(series.deaths.population, "health_expectancy", part, "complete", note)
    if len(scenarios[BASELINE]):
        terms = {
            "term": RISKS,
            "coefficient": model.coefficients[0],
            "standard_error": model.coefficients[1:].std(axis=0),
            "analysis": "health_expectancy",
            "model": PREVALENCE_TREND,
            "outcome": "prevalence",
            "sex": "both",
        }
        yield "coefficients", pd.DataFrame(terms)
    change = ScenarioChange()
    for scenario, histories in scenarios.items():
        paths, outside = model.project(histories), model.is_outside_fitted_range(histories)
        yield from tables.life_tables(
            paths, PREVALENCE_TREND, scenario, window.settings, change, outside
        )
        for rows in healthy_year_changes(series, model, histories, paths):
            yield "changes", rows.assign(model=PREVALENCE_TREND, scenario=scenario)


def _backtested(
    series: HealthSeries, past_cohorts: pd.DataFrame, mortality_model: str, settings: Settings
) -> Parts:
    histories = {
        int(year): past_cohorts[past_cohorts.origin_year == year].reset_index(drop=True)
        for year in series.spanned_years
    }
    needs = "Needs more survey years than a forecast does."
    return backtest(series, histories, mortality_model, settings).parts(series.measure, needs)
