"""Healthy life expectancy for every population and measure of a build."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import (
    COEFFICIENTS,
    QUALITY,
    STATUS,
    DeathRates,
    quality_part,
    status_part,
)
from cohortspan.forecast.health.outlook import HealthOutlook
from cohortspan.forecast.health.past_forecasts import MEASURE
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.health.tables import HEALTHY_LIFE_EXPECTANCY, healthy_life_rows
from cohortspan.forecast.mortality.selection import PREVALENCE_TREND
from cohortspan.forecast.mortality.specifications import RISKS, baseline_histories
from cohortspan.forecast.outlook import Outlook
from cohortspan.runtime.tables import Part, Parts, collect
from cohortspan.stats.base import FitError

TABLES = {
    MEASURE: HEALTHY_LIFE_EXPECTANCY,
    "coefficients": COEFFICIENTS,
    "status": STATUS,
    "quality": QUALITY,
}


def healthy_life_tables(
    prevalence: pd.DataFrame,
    death_rates: pd.DataFrame,
    cohorts: pd.DataFrame,
    settings: Settings,
) -> dict[str, pa.Table]:
    def parts() -> Parts:
        for outlooks, failures in population_outlooks(prevalence, death_rates, cohorts, settings):
            yield from failures
            if not outlooks:
                continue
            for outlook in outlooks:
                yield from _described(outlook, prevalence)
            for rows in healthy_life_rows(outlooks):
                yield MEASURE, rows

    return collect(TABLES, parts())


def population_outlooks(
    prevalence: pd.DataFrame, death_rates: pd.DataFrame, cohorts: pd.DataFrame, settings: Settings
) -> Iterator[tuple[list[HealthOutlook], list[Part]]]:
    """Each population's measures on its default forecast, and a status for each that failed."""
    for population, measures in prevalence.groupby("population"):
        if len(rates := death_rates[death_rates.population == population]):
            mortality = Outlook.default(DeathRates.from_frame(rates), cohorts, settings)
            yield fit_measures(measures, mortality, baseline_histories(cohorts, population))


def fit_measures(
    prevalence: pd.DataFrame, mortality: Outlook, histories: pd.DataFrame | None = None
) -> tuple[list[HealthOutlook], list[Part]]:
    outlooks, failures = [], []
    for measure, rows in prevalence.groupby("health_measure"):
        try:
            outlooks.append(HealthOutlook.fit(Surveys.from_frame(rows), mortality, histories))
        except FitError as error:
            labels = mortality.observed.population, MEASURE, str(measure)
            failures.append(status_part(*labels, "not_run", f"No figures: {error}."))
    return outlooks, failures


def _described(outlook: HealthOutlook, prevalence: pd.DataFrame) -> Parts:
    surveys, doubts = outlook.surveys, outlook.doubts
    status = "partial" if outlook.obstacle else "complete"
    yield status_part(surveys.population, MEASURE, surveys.measure, status, outlook.note())
    yield quality_part(
        " ".join(surveys.labels.values()),
        "undeclared_survey_breaks",
        len(doubts),
        " ".join(doubts) or "Prevalence makes no leap that a break does not explain.",
    )
    is_own = (prevalence[list(surveys.labels)] == pd.Series(surveys.labels)).all(axis=1)
    yield quality_part(
        " ".join(surveys.labels.values()),
        "prevalence_cells_without_weight",
        int(is_own.sum()) - len(surveys.cells),
        "Cells left out: no sample size, and a standard error or a share that gives none.",
    )
    if len(outlook.histories) and not outlook.obstacle:
        drawn = outlook.trend.risk_coefficients
        terms = {
            "term": RISKS,
            "coefficient": drawn[:, 0],
            "standard_error": drawn[:, 1:].std(axis=1),
            "analysis": "health_expectancy",
            "model": PREVALENCE_TREND,
            "outcome": "prevalence",
            "sex": "both",
        }
        yield "coefficients", pd.DataFrame(terms | surveys.labels)
