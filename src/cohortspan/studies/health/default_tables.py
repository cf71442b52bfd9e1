"""The multistate table on the core's prevalence and death rates, observed and forecast."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import BACKTESTS, histories_by_origin
from cohortspan.forecast.base import BASELINE, OBSERVED, SEXES
from cohortspan.forecast.changes import CHANGES
from cohortspan.forecast.health.all_measures import population_outlooks
from cohortspan.forecast.health.outlook import HealthOutlook, headline, scaled_shares
from cohortspan.forecast.mortality.selection import PREVALENCE_TREND
from cohortspan.forecast.mortality.specifications import is_beyond
from cohortspan.forecast.mortality.window import without_zeros
from cohortspan.forecast.outlook import Years
from cohortspan.forecast.paths import ScenarioChange, summarise, year_slabs
from cohortspan.forecast.scenarios.engine import ScenarioRisks, StoredRisks
from cohortspan.forecast.steady_risks import steady_risks
from cohortspan.runtime.grid import Grid
from cohortspan.runtime.tables import Columns, Parts, collect, estimate
from cohortspan.stats.base import Array, FitError
from cohortspan.studies.health import tables
from cohortspan.studies.health.backtest import backtest
from cohortspan.studies.health.decomposition import healthy_year_changes
from cohortspan.studies.health.series import (
    ONSET_FLOOR,
    HealthPaths,
    HealthSeries,
    around_table,
    sullivan,
    table_ages,
    through_year,
)

_SHARED = ("health_expectancy", "transition_rates", "status", "quality")
TABLES = {name: tables.TABLES[name] for name in _SHARED} | {
    "smoothed_prevalence": Columns(
        population=str, health_measure=str, sex=str, year=int, age=int, **estimate("prevalence")
    ),
    "backtests": BACKTESTS,
    "changes": CHANGES,
}
# This table has a quarter of the ages, so its slabs can have four times the years.
_SLAB_WIDENING = 4


def default_health_tables(
    prevalence: pd.DataFrame,
    death_rates: pd.DataFrame,
    hazard_ratios: pd.DataFrame,
    cohorts: pd.DataFrame,
    observations: pd.DataFrame,
    risks: StoredRisks,
    settings: Settings,
) -> dict[str, pa.Table]:
    """From the cohorts' `observations`, each backtest makes the histories of its own day."""

    def parts() -> Parts:
        for outlooks, _ in population_outlooks(prevalence, death_rates, cohorts, settings):
            if not outlooks:
                continue
            mortality = outlooks[0].mortality
            scenarios = risks.scenarios(mortality.observed, settings)
            model = mortality.model
            histories = (
                histories_by_origin(observations, mortality.observed, settings) if model else {}
            )
            for outlook in outlooks:
                series = HealthSeries.of(outlook.surveys, mortality.observed, hazard_ratios)
                try:
                    series.require_ages(settings)
                except FitError:
                    continue  # The paper's models meet the same obstacle, and report it.
                for name, rows in series.label(measure_parts(series, outlook, scenarios)):
                    if name == "health_expectancy":
                        rows = rows.assign(is_core_headline=outlook is headline(outlooks))
                    yield name, rows
                if model:
                    yield from _backtested(series, histories, model, settings)

    return collect(TABLES, parts())


def measure_parts(
    series: HealthSeries, baseline: HealthOutlook, risks: Mapping[str, ScenarioRisks]
) -> Parts:
    """One measure's rows, at baseline and under each scenario.

    With too few rounds or no hazard ratio, the rows have Sullivan's figures alone.
    """
    scenarios: dict[str, ScenarioRisks | None] = {BASELINE: None, **risks}
    settings = baseline.mortality.settings
    try:
        series.require_transitions()
    except FitError:
        is_multistate = False
    else:
        is_multistate = True
    yield from _observed(series, baseline, is_multistate)
    if baseline.obstacle:
        return
    for years in _slabs(_future_years(baseline), settings):
        change, outside = ScenarioChange(), _is_outside_fitted_range(baseline, years)
        unchanged = _future_inputs(baseline, years)
        for scenario, own in scenarios.items():
            shares, rates = _under(own, baseline, years, *unchanged)
            if is_multistate:
                paths = _projected(series, baseline, years, shares, rates)
                yield from tables.life_tables(
                    paths, PREVALENCE_TREND, scenario, settings, change, outside
                )
            else:
                rows = _sullivan_rows(years, rates, shares[..., 1:-1], settings)
                yield "health_expectancy", rows.assign(model=PREVALENCE_TREND, scenario=scenario)
    if is_multistate:
        yield from _changes(series, baseline, scenarios)


def _observed(series: HealthSeries, outlook: HealthOutlook, is_multistate: bool) -> Parts:
    settings, floored = outlook.mortality.settings, 0
    ages, spanned = table_ages(settings), outlook.observed_years
    for years in _slabs(spanned, settings):
        if is_multistate:
            paths = series.observe(outlook.past, years, settings)
            shares = paths.prevalence
            floored += int(np.sum(paths.rates.onset[0] <= ONSET_FLOOR))
            yield from tables.life_tables(paths, OBSERVED, BASELINE, settings, ScenarioChange())
        else:
            shares, rates = outlook.past.at(years, ages), series.deaths.only(years).rates
            rows = _sullivan_rows(years, rates[None][..., ages], shares, settings)
            yield "health_expectancy", rows.assign(model=OBSERVED, scenario=BASELINE)
        axes = {"sex": SEXES, "year": years, "age": ages}
        yield "smoothed_prevalence", Grid(axes, **summarise(prevalence=shares))
    if is_multistate:
        yield tables.count_part(
            series,
            "onset_rates_floored",
            floored,
            f"Of {len(SEXES) * len(spanned) * len(ages)} cells, those whose net onset was raised "
            f"to {ONSET_FLOOR}. Recovery offsets the rise, so that the life table is not biased.",
        )
        yield tables.count_part(
            series,
            "survey_years_interpolated",
            int(np.sum(~np.isin(spanned, series.surveys.years))),
            "Years between surveys, whose prevalence comes from the fit alone.",
        )


def _sullivan_rows(years: Years, rates: Array, shares: Array, settings: Settings) -> Grid:
    figures = summarise(**sullivan(rates, shares.astype(float), settings))
    return Grid({"sex": SEXES, "year": years}, **figures)


def _slabs(years: Years, settings: Settings) -> Iterator[Years]:
    return (years[slab] for slab in year_slabs(len(years), settings.simulations // _SLAB_WIDENING))


def _future_years(outlook: HealthOutlook) -> Years:
    """The core's projected years, and any observed ones that come after the fitted rounds."""
    is_after_fit = outlook.years > outlook.fitted_surveys.years[-1]
    return outlook.years[is_after_fit | ~np.isin(outlook.years, outlook.observed_years)]


def _future_inputs(outlook: HealthOutlook, years: Years) -> tuple[Array, Array]:
    """Prevalence around the table's ages, and death rates at them, over (path, sex, year, age).

    They are the core's wherever it projects. A year that it shows as observed has the trend's
    prevalence instead, and forecast deaths once past `last_fit_year`.
    """
    mortality, settings = outlook.mortality, outlook.mortality.settings
    ages = slice(settings.start_age, settings.end_age)
    shares = outlook.prevalence(years, around_table(settings))
    is_shown = np.isin(years, outlook.observed_years)
    shares[:, :, is_shown] = outlook.trend.at(years[is_shown], around_table(settings))
    rates = np.empty((*shares.shape[:-1], ages.stop - ages.start), order="F")
    is_known = np.isin(years, mortality.observed.years)
    if is_known.any():
        rates[:, :, is_known] = without_zeros(mortality.observed.only(years).rates[..., ages])
    if not is_known.all():
        rates[:, :, ~is_known] = mortality.death_rates(years[~is_known])[..., ages]
    if mortality.fitted and mortality.window:
        for at in np.flatnonzero(is_shown & (years > settings.fit_limit)):
            row = int(np.searchsorted(mortality.window.future_years, years[at]))
            forecast = mortality.fitted.death_rates(mortality.window.histories, slice(row, row + 1))
            rates[:, :, at] = forecast[:, :, 0, ages]
    return shares, rates


def _under(
    risks: ScenarioRisks | None, outlook: HealthOutlook, years: Years, shares: Array, rates: Array
) -> tuple[Array, Array]:
    """The first paths of `_future_inputs` under a scenario, in the years of projected deaths."""
    is_moved = np.isin(years, outlook.mortality.projected_years)
    if risks is None or not is_moved.any():
        return shares, rates
    settings, paths, first = outlook.mortality.settings, slice(len(shares)), np.argmax(is_moved)
    shares, rates, moved = shares.copy(order="F"), rates.copy(order="F"), years[first:]
    shares[:, :, first:] = scaled_shares(
        shares[:, :, first:], risks.poor_health_ratios(moved, around_table(settings))[paths]
    )
    rates[:, :, first:] *= risks.death_ratios(moved, table_ages(settings))[paths]
    return shares, rates


def _projected(
    series: HealthSeries, outlook: HealthOutlook, years: Years, shares: Array, rates: Array
) -> HealthPaths:
    settings, paths = outlook.mortality.settings, slice(len(shares))
    before, after = through_year(shares, outlook.trend.pace(years, table_ages(settings))[paths])
    return series.carry(years, before, after, rates, settings, len(shares) - 1)


def _is_outside_fitted_range(outlook: HealthOutlook, years: Years) -> np.ndarray:
    """Over (sex, year, age)."""
    ages = table_ages(outlook.mortality.settings)
    seen, ahead = (
        np.moveaxis(steady_risks(outlook.histories, outlook.histories, span, ages), 0, -1)
        for span in (outlook.fitted_surveys.years, years)
    )
    return is_beyond(seen, ahead)


def _changes(
    series: HealthSeries, outlook: HealthOutlook, scenarios: Mapping[str, ScenarioRisks | None]
) -> Parts:
    settings, past = outlook.mortality.settings, outlook.observed_years
    observed = series.observe(outlook.past.central(), past, settings)
    ahead = [
        (years, [values[:1].copy() for values in _future_inputs(outlook, years)])
        for years in _slabs(np.setdiff1d(outlook.years, past), settings)
    ]
    for scenario, risks in scenarios.items():
        central = [
            _projected(series, outlook, years, *_under(risks, outlook, years, *inputs))
            for years, inputs in ahead
        ]
        for rows in healthy_year_changes(series, outlook, [observed, *central], risks):
            yield "changes", rows.assign(model=PREVALENCE_TREND, scenario=scenario)


def _backtested(
    series: HealthSeries, histories: Mapping[int, pd.DataFrame], model: str, settings: Settings
) -> Parts:
    try:
        result = backtest(series, histories, model, settings)
    except FitError:
        return
    yield from result.parts(series.measure, "Needs more survey years than a forecast does.")
