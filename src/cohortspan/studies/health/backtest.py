"""Every model's forecasts of healthy years from past origins, smoothed anew at each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from cohortspan.settings import Settings
from cohortspan.stats.base import FitError
from cohortspan.studies.backtests import NO_CHANGE, SIMULATIONS, cases, origins, stack_cases
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.prevalence_trend import PrevalenceTrend
from cohortspan.studies.health.series import HealthPaths, HealthSeries
from cohortspan.studies.health.surface import reference
from cohortspan.studies.mortality.selection import PREVALENCE_TREND
from cohortspan.studies.specifications import SPECIFICATIONS, available_models

HEALTHY = "healthy_years"


def backtest(
    series: HealthSeries,
    histories: Mapping[int, pd.DataFrame],
    mortality_model: str,
    settings: Settings,
    models: Iterable[str] = (*SPECIFICATIONS, PREVALENCE_TREND),
) -> tuple[pd.DataFrame, Counter[str]]:
    """One series' cases, and how many origins each model could not be fitted at.

    What is observed is what `health_expectancy` shows: the series smoothed over all its years.
    """
    spanned = series.spanned_years
    observed = series.observe(spanned, settings, 0).multistate()[HEALTHY][0]
    parts, failures, next_origin = [], Counter[str](), 0
    for origin, at_origin in origins(spanned, settings):
        if origin < next_origin or (window := _window(series, origin, at_origin)) is None:
            continue
        next_origin = origin + settings.health_backtest_step
        years = np.intersect1d(window.future_years, spanned)
        latest = window.series.observe(window.past.years[-1:], at_origin, 0).multistate()[HEALTHY]
        forecasts = {NO_CHANGE: latest.repeat(len(years), axis=2)}
        for model in models:
            try:
                lived = _project(model, window, mortality_model, histories[origin]).multistate()
                forecasts[model] = lived[HEALTHY][:, :, years - origin - 1]
            except FitError:
                failures[model] += 1
        seen, measures = observed[:, np.isin(spanned, years), None], [(HEALTHY, settings.start_age)]
        parts += [
            cases(paths[..., None], seen, years, measures, at_origin, model=model)
            for model, paths in forecasts.items()
        ]
    return stack_cases(parts), failures


def _window(series: HealthSeries, origin: int, settings: Settings) -> FittingWindow | None:
    """None where no survey ends in the origin, or those before it cannot make a forecast."""
    if origin not in set(series.cells.last_year):
        return None
    try:
        window = FittingWindow.cut(series, settings, SIMULATIONS)
    except FitError:
        return None
    # A forecast at another questionnaire's level would be scored on the change of question.
    return window if reference(window.series.cells) == reference(series.cells) else None


def _project(
    model: str, window: FittingWindow, mortality_model: str, histories: pd.DataFrame
) -> HealthPaths:
    if model == PREVALENCE_TREND:
        return PrevalenceTrend.fit(window, mortality_model, histories).project(histories)
    if model not in available_models(histories):
        raise FitError("it needs a cohort_histories table")
    return window.forecast(model, histories).project(histories)
