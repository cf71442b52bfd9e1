"""Healthy years and transition rates of every population, measure, model and scenario."""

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
    grid_frame,
    quality_part,
    status_part,
)
from cohortspan.forecast.mortality.rate_model import FIT_STATISTICS, LEE_CARTER_TERMS, MAX_RATE
from cohortspan.forecast.mortality.specifications import available_models, scenario_histories
from cohortspan.forecast.paths import ScenarioChange, summarise
from cohortspan.runtime.tables import Columns, Parts, collect, estimate
from cohortspan.stats.base import FitError
from cohortspan.studies.health.checks import HOLDOUT, SENSITIVITY, holdout, sensitivity
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.series import (
    ONSET_FLOOR,
    HealthPaths,
    HealthSeries,
    health_series,
    sullivan,
    table_ages,
)
from cohortspan.studies.health.surface import reference
from cohortspan.studies.health.variants import AgeVaryingHazardRatio, Institutional, Recovery

_SERIES = {"population": str, "health_measure": str}
_KEY = {**_SERIES, "model": str, "scenario": str, "sex": str, "year": int}
TABLES = {
    "health_expectancy": Columns(
        **_KEY,
        **estimate("total_years", "healthy_years", "unhealthy_years", "healthy_share"),
        **estimate("sullivan_healthy_years", "scenario_change_years"),
        sullivan_total_years=float,
        is_outside_fitted_range=bool,
    ),
    "transition_rates": Columns(
        **_KEY,
        transition=str,
        age=int,
        **estimate("rate"),
        offsetting_recovery_rate=float,
        is_outside_fitted_range=bool,
    ),
    "smoothed_prevalence": Columns(**_SERIES, sex=str, year=int, age=int, **estimate("prevalence")),
    "sensitivity": SENSITIVITY,
    "holdout": HOLDOUT,
    "coefficients": COEFFICIENTS,
    "fit_statistics": FIT_STATISTICS,
    "terms": LEE_CARTER_TERMS,
    "status": STATUS,
    "quality": QUALITY,
}
_ANALYSIS = "health_expectancy"


def health_tables(
    cells: pd.DataFrame,
    death_rates: pd.DataFrame,
    hazard_ratios: pd.DataFrame,
    cohorts: pd.DataFrame,
    institutions: pd.DataFrame,
    settings: Settings,
) -> dict[str, pa.Table]:
    def parts() -> Parts:
        for series in health_series(cells, death_rates, hazard_ratios, settings):
            population = series.deaths.population
            own, housed = (rows[rows.population == population] for rows in (cohorts, institutions))
            yield from series.label(_measure(series, own, housed, settings))

    return collect(TABLES, parts())


def _measure(
    series: HealthSeries, cohorts: pd.DataFrame, institutions: pd.DataFrame, settings: Settings
) -> Parts:
    try:
        series.require_ages(settings)
        if not np.isin(series.surveyed_years, series.deaths.years).any():
            raise FitError("it needs death rates for one of its survey years")
        yield from list(_observed(series, settings))
    except FitError as error:
        yield _status(series, "", "not_run", f"No figures: {error}.")
        return
    try:
        window = FittingWindow.cut(series, settings, settings.simulations)
    except FitError as error:
        yield _status(series, "", "partial", f"Not forecast: {error}.")
        return
    years = window.past.years
    yield _status(series, "", "complete", f"Fitted to {years[0]}-{years[-1]}.{_breaks(series)}")

    scenarios = scenario_histories(cohorts)
    histories, fitted_models = scenarios[BASELINE], []
    for model in available_models(histories):
        try:
            yield from list(_projected(window, model, scenarios))
            fitted_models.append(model)
        except FitError as error:
            yield _status(series, model, "not_run", f"Not projected: {error}.")

    variants = [AgeVaryingHazardRatio(), Recovery()]
    if set(institutions.sex) == set(SEXES):
        variants.append(Institutional(institutions))
    else:
        needs = "Needs an institutional_population table with both sexes."
        yield _status(series, Institutional.name, "not_run", needs)
    try:
        yield "sensitivity", sensitivity(series, histories, fitted_models, variants, settings)
    except FitError as error:
        yield _status(series, "sensitivity", "not_run", f"Not run: {error}.")
    try:
        yield "holdout", holdout(series, histories, fitted_models, settings)
    except FitError as error:
        yield _status(series, "holdout", "not_run", f"With the years up to 2000, {error}.")


def _observed(series: HealthSeries, settings: Settings) -> Parts:
    """Multistate figures where the series is long enough, and else Sullivan's alone."""
    years, ages = series.spanned_years, table_ages(settings)
    try:
        series.require_transitions()
    except FitError:
        years = years[np.isin(years, series.surveyed_years)]
        prevalence = series.surface(settings, settings.simulations).at(years + 0.5, ages + 0.5)
        figures = summarise(**sullivan(series.death_rates(years, settings), prevalence, settings))
        table = grid_frame({"sex": SEXES, "year": years}, **figures)
        yield "health_expectancy", table.assign(model=OBSERVED, scenario=BASELINE)
    else:
        paths = series.observe(years, settings, settings.simulations)
        prevalence = paths.prevalence
        yield from life_tables(paths, OBSERVED, BASELINE, settings, ScenarioChange())
        yield _count(
            series,
            "onset_rates_floored",
            np.sum(paths.rates.onset[0] <= ONSET_FLOOR),
            f"Of {paths.rates.onset[0].size} cells, those whose net onset was raised to "
            f"{ONSET_FLOOR}. Recovery offsets the rise, so that the life table is not biased.",
        )
        yield _count(
            series,
            "survey_years_interpolated",
            int(np.sum(~np.isin(years, series.surveyed_years))),
            "Years between surveys, whose prevalence comes from the smoothed surface alone.",
        )
    axes = {"sex": SEXES, "year": years, "age": ages}
    yield "smoothed_prevalence", grid_frame(axes, **summarise(prevalence=prevalence))


def _projected(window: FittingWindow, model: str, scenarios: dict[str, pd.DataFrame]) -> Parts:
    forecast = window.forecast(model, scenarios[BASELINE])
    for outcome, fit in (("onset", forecast.onset), ("healthy_death", forecast.healthy_death)):
        described = fit.describe(window.settings, outcome=outcome)
        described["coefficients"]["analysis"] = _ANALYSIS
        yield from described.items()
    capped, change = 0, ScenarioChange()
    for scenario, histories in scenarios.items():
        paths, outside = forecast.project(histories), forecast.is_outside_fitted_range(histories)
        capped += np.sum(
            np.maximum(paths.rates.onset[0], paths.rates.unhealthy_death[0]) >= MAX_RATE
        )
        yield from life_tables(paths, model, scenario, window.settings, change, outside)
    yield _count(window.series, f"{model}_rates_capped", capped, f"Cells held at {MAX_RATE:g}.")


def life_tables(
    paths: HealthPaths,
    model: str,
    scenario: str,
    settings: Settings,
    change: ScenarioChange,
    outside: NDArray[np.bool_] | None = None,
) -> Parts:
    if outside is None:
        outside = np.zeros(paths.rates.onset.shape[1:], bool)
    axes, labels = {"sex": SEXES, "year": paths.years}, {"model": model, "scenario": scenario}
    lived = paths.multistate()
    figures = summarise(
        **lived,
        **sullivan(paths.death_rates, paths.prevalence, settings),
        scenario_change_years=change.of(lived["healthy_years"]),
    )
    yield (
        "health_expectancy",
        grid_frame(axes, **figures, is_outside_fitted_range=np.any(outside, axis=-1), **labels),
    )
    for transition in ("onset", "healthy_death", "unhealthy_death"):
        rates = summarise(rate=getattr(paths.rates, transition))
        if transition == "onset":
            recovery = np.broadcast_to(paths.rates.recovery[0], outside.shape)
            rates["offsetting_recovery_rate"] = recovery
        table = grid_frame(
            axes | {"age": table_ages(settings)}, **rates, is_outside_fitted_range=outside
        )
        yield "transition_rates", table.assign(transition=transition, **labels)


def _breaks(series: HealthSeries) -> str:
    if series.cells.questionnaire.nunique() < 2:
        return ""
    return f" All years are at the level of the questionnaire of {reference(series.cells)}."


def _status(series: HealthSeries, part: str, status: str, note: str) -> tuple[str, pd.DataFrame]:
    name = f"{series.measure}: {part}" if part else series.measure
    return status_part(series.deaths.population, _ANALYSIS, name, status, note)


def _count(series: HealthSeries, name: str, count: int, detail: str) -> tuple[str, pd.DataFrame]:
    return quality_part(" ".join(series.labels.values()), name, count, detail)
