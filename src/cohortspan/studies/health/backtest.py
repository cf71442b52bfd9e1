"""Every model's forecasts of the multistate table from past origins, smoothed anew at each."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import (
    NO_CHANGE,
    SIMULATIONS,
    Backtest,
    Forecasts,
    forecast_and_bounds,
    origins,
)
from cohortspan.forecast.health.prevalence import fit_prevalence
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.selection import PREVALENCE_TREND
from cohortspan.forecast.mortality.specifications import SPECIFICATIONS, available_models
from cohortspan.forecast.mortality.window import Window
from cohortspan.runtime.cache import kept_between_builds
from cohortspan.stats.base import FitError
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.series import (
    HealthPaths,
    HealthSeries,
    around_table,
    table_ages,
    through_year,
)

HEALTHY = "healthy_years"


def backtest(
    series: HealthSeries,
    histories: Mapping[int, pd.DataFrame],
    mortality_model: str,
    settings: Settings,
) -> Backtest:
    """What is observed is the series smoothed over all years.

    At another level, a forecast would be scored on a change of question. So both sides are at the
    level of the questionnaire with the most rounds, and origins lie within it.
    """
    spanned, cells = series.spanned_years, series.surveys.cells
    questionnaire = int(cells.groupby("questionnaire_year").first_year.nunique().idxmax())
    smoothed = series.smoothed(settings, 0, questionnaire)
    observed = series.observe(smoothed, spanned, settings).multistate()[HEALTHY][0]
    ends = set(cells.last_year[cells.questionnaire_year == questionnaire])
    measures = [(HEALTHY, settings.start_age)]
    result = Backtest(spanned, observed[..., None], measures, settings, **series.labels)
    next_origin = 0
    for origin, at_origin in origins(spanned, settings):
        if origin < next_origin or origin not in ends:
            continue
        known = series.known_by(origin)
        if forecasts := _forecasts(
            known, mortality_model, histories.get(origin, pd.DataFrame()), at_origin
        ):
            result.add(origin, forecasts)
            next_origin = origin + settings.health_backtest_step
    return result


@kept_between_builds
def _forecasts(
    series: HealthSeries,
    mortality_model: str,
    histories: pd.DataFrame,
    settings: Settings,
) -> Forecasts:
    """None at all where the surveys cannot make a forecast."""
    try:
        window = FittingWindow.cut(series, settings, SIMULATIONS)
    except FitError:
        return {}
    # A round that spans a shock year is not fitted, so no forecast starts from its end.
    if window.past.years[-1] != settings.last_fit_year:
        return {}
    latest = window.past.central().multistate()[HEALTHY][:, :, -1:]
    forecasts: Forecasts = {
        NO_CHANGE: forecast_and_bounds(latest.repeat(len(window.future_years), axis=2)[..., None])
    }
    for model in (*SPECIFICATIONS, PREVALENCE_TREND):
        try:
            lived = _project(model, window, mortality_model, histories).multistate()[HEALTHY]
            forecasts[model] = forecast_and_bounds(lived[..., None])
        except FitError:
            forecasts[model] = None
    return forecasts


def _project(
    model: str, window: FittingWindow, mortality_model: str, histories: pd.DataFrame
) -> HealthPaths:
    if model == PREVALENCE_TREND:
        series, settings, years = window.series, window.settings, window.future_years
        ages = table_ages(settings)
        mortality = fit_model(
            mortality_model, Window.cut(series.deaths, histories, settings), SIMULATIONS
        )
        trend = fit_prevalence(series.surveys, series.deaths, histories, settings, SIMULATIONS)
        shares = through_year(trend.at(years, around_table(settings)), trend.pace(years, ages))
        rates = mortality.death_rates(histories)[..., ages]
        return series.carry(years, *shares, rates, settings, SIMULATIONS)
    if model not in available_models(histories):
        raise FitError("it needs a cohort_histories table")
    return window.forecast(model, histories).project(histories)
