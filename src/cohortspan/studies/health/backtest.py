"""Every model's forecasts of healthy years from past origins, smoothed anew at each."""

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
from cohortspan.forecast.mortality.selection import PREVALENCE_TREND
from cohortspan.forecast.mortality.specifications import SPECIFICATIONS, available_models
from cohortspan.runtime.cache import kept_between_builds
from cohortspan.stats.base import FitError
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.prevalence_trend import PrevalenceTrend
from cohortspan.studies.health.series import HealthPaths, HealthSeries
from cohortspan.studies.health.surface import reference

HEALTHY = "healthy_years"


def backtest(
    series: HealthSeries,
    histories: Mapping[int, pd.DataFrame],
    mortality_model: str,
    settings: Settings,
) -> Backtest:
    """What is observed is what `health_expectancy` shows: the series smoothed over all years."""
    spanned, questionnaire = series.spanned_years, reference(series.cells)
    observed = series.observe(spanned, settings, 0).multistate()[HEALTHY][0]
    measures = [(HEALTHY, settings.start_age)]
    result = Backtest(spanned, observed[..., None], measures, settings, **series.labels)
    next_origin = 0
    for origin, at_origin in origins(spanned, settings):
        if origin < next_origin or origin not in set(series.cells.last_year):
            continue
        known = series.known_by(origin)
        if forecasts := _forecasts(
            known, questionnaire, mortality_model, histories[origin], at_origin
        ):
            result.add(origin, forecasts)
            next_origin = origin + settings.health_backtest_step
    return result


@kept_between_builds
def _forecasts(
    series: HealthSeries,
    questionnaire: int,
    mortality_model: str,
    histories: pd.DataFrame,
    settings: Settings,
) -> Forecasts:
    """None at all where the surveys cannot make a forecast at this questionnaire's level."""
    try:
        window = FittingWindow.cut(series, settings, SIMULATIONS)
    except FitError:
        return {}
    # At another level, a forecast would be scored on the change of question.
    if reference(window.series.cells) != questionnaire:
        return {}
    # A round that spans a shock year is not fitted, so no forecast starts from its end.
    if window.past.years[-1] != settings.last_fit_year:
        return {}
    latest = window.series.observe(window.past.years[-1:], settings, 0).multistate()[HEALTHY]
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
        return PrevalenceTrend.fit(window, mortality_model, histories).project(histories)
    if model not in available_models(histories):
        raise FitError("it needs a cohort_histories table")
    return window.forecast(model, histories).project(histories)
