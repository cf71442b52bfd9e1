"""Healthy years and transition rates from the five models of Cao (2016), with its checks."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import (
    BASELINE,
    COEFFICIENTS,
    QUALITY,
    SEXES,
    STATUS,
    quality_part,
    status_part,
)
from cohortspan.forecast.health.prevalence import fit_prevalence
from cohortspan.forecast.mortality.path_rates import MAX_RATE
from cohortspan.forecast.mortality.rate_model import FIT_STATISTICS, LEE_CARTER_TERMS
from cohortspan.forecast.mortality.specifications import (
    available_models,
    scenario_histories,
)
from cohortspan.forecast.paths import ScenarioChange, summarise
from cohortspan.runtime.grid import Grid
from cohortspan.runtime.tables import Columns, Part, Parts, collect, estimate, labelled
from cohortspan.stats.base import FitError
from cohortspan.studies.health.checks import HOLDOUT, SENSITIVITY, holdout, sensitivity
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.series import (
    HealthPaths,
    HealthSeries,
    health_series,
    sullivan,
    table_ages,
)
from cohortspan.studies.health.variants import AgeVaryingHazardRatio, Institutional, Recovery

_SERIES = {"population": str, "health_measure": str}
_KEY = {**_SERIES, "model": str, "scenario": str, "sex": str, "year": int}
TABLES = {
    "health_expectancy": Columns(
        **_KEY,
        **estimate("total_years", "healthy_years", "unhealthy_years", "healthy_share"),
        **estimate("sullivan_healthy_years", "scenario_change_years"),
        sullivan_total_years=float,
        is_core_headline=bool,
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
    prevalence: pd.DataFrame,
    death_rates: pd.DataFrame,
    hazard_ratios: pd.DataFrame,
    cohorts: pd.DataFrame,
    institutions: pd.DataFrame,
    settings: Settings,
) -> dict[str, pa.Table]:
    def parts() -> Parts:
        for series in health_series(prevalence, death_rates, hazard_ratios):
            population = series.deaths.population
            own, housed = (rows[rows.population == population] for rows in (cohorts, institutions))
            yield from series.label(_measure(series, own, housed, settings))

    return collect(TABLES, parts())


def _measure(
    series: HealthSeries, cohorts: pd.DataFrame, institutions: pd.DataFrame, settings: Settings
) -> Parts:
    try:
        series.require_ages(settings)
        if not len(series.spanned_years):
            raise FitError("it needs death rates for one of its survey years")
    except FitError as error:
        yield _status(series, "", "not_run", f"No figures: {error}.")
        return
    try:
        window = FittingWindow.cut(series, settings, settings.simulations)
    except FitError as error:
        yield _status(series, "", "partial", f"No multistate forecast: {error}.")
        return
    years = window.past.years
    yield _status(series, "", "complete", f"Fitted to {years[0]}-{years[-1]}.")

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
        level = window.series.surveys.questionnaire
        observed = fit_prevalence(series.surveys, series.deaths, histories, settings, 0, level)
        yield (
            "sensitivity",
            sensitivity(series, observed, window, histories, fitted_models, variants),
        )
    except FitError as error:
        yield _status(series, "sensitivity", "not_run", f"Not run: {error}.")
    try:
        yield "holdout", holdout(series, histories, fitted_models, settings)
    except FitError as error:
        yield _status(series, "holdout", "not_run", f"With the years up to 2000, {error}.")


def _projected(window: FittingWindow, model: str, scenarios: dict[str, pd.DataFrame]) -> Parts:
    forecast = window.forecast(model, scenarios[BASELINE])
    for outcome, fit in (("onset", forecast.onset), ("healthy_death", forecast.healthy_death)):
        described = fit.describe(window.settings, outcome=outcome)
        described["coefficients"]["analysis"] = _ANALYSIS
        yield from described.items()
    capped, change = 0, ScenarioChange()
    # Many scenarios leave all that a model reads as it was.
    known: dict[bytes, tuple[int, list[Part]]] = {}
    for scenario, histories in scenarios.items():
        if (key := forecast.covariates(histories).tobytes()) not in known:
            paths, outside = (
                forecast.project(histories),
                forecast.is_outside_fitted_range(histories),
            )
            highest = np.maximum(paths.rates.onset[0], paths.rates.unhealthy_death[0])
            parts = life_tables(paths, model, scenario, window.settings, change, outside)
            known[key] = np.sum(highest >= MAX_RATE), list(parts)
        capped += known[key][0]
        yield from labelled(known[key][1], scenario=scenario)
    yield count_part(window.series, f"{model}_rates_capped", capped, f"Cells held at {MAX_RATE:g}.")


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
        Grid(axes, **figures, is_outside_fitted_range=np.any(outside, axis=-1), **labels),
    )
    for transition in ("onset", "healthy_death", "unhealthy_death"):
        rates = summarise(rate=getattr(paths.rates, transition))
        if transition == "onset":
            recovery = np.broadcast_to(paths.rates.recovery[0], outside.shape)
            rates["offsetting_recovery_rate"] = recovery
        by_age = axes | {"age": table_ages(settings)}
        named = labels | {"transition": transition}
        table = Grid(by_age, **rates, is_outside_fitted_range=outside, **named)
        yield "transition_rates", table


def _status(series: HealthSeries, part: str, status: str, note: str) -> tuple[str, pd.DataFrame]:
    name = f"{series.measure}: {part}" if part else series.measure
    return status_part(series.deaths.population, _ANALYSIS, name, status, note)


def count_part(
    series: HealthSeries, name: str, count: int, detail: str
) -> tuple[str, pd.DataFrame]:
    return quality_part(" ".join(series.labels.values()), name, count, detail)
