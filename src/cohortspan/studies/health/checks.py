"""The holdout and the sensitivity analyses of Cao (2016)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import SIMULATIONS
from cohortspan.forecast.base import OBSERVED, SEXES, grid_frame
from cohortspan.forecast.health.prevalence import Prevalence
from cohortspan.forecast.paths import summarise
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import FitError
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.series import HealthPaths, HealthSeries
from cohortspan.studies.health.variants import AS_PUBLISHED, Variant

YEARS_LIVED = ("total_years", "healthy_years", "unhealthy_years")
_KEY = {"population": str, "health_measure": str, "model": str, "sex": str, "year": int}
SENSITIVITY = Columns(**_KEY, variant=str, measure=str, years=float, change_years=float)
HOLDOUT = Columns(**_KEY, measure=str, **estimate("forecast"), observed=float)

_HELD_OUT = np.arange(2001, 2011)


def sensitivity(
    series: HealthSeries,
    observed: Prevalence,
    window: FittingWindow,
    histories: pd.DataFrame,
    models: Sequence[str],
    variants: Sequence[Variant],
) -> pd.DataFrame:
    """Point estimates with each variant refitted from the start, and their change from the main."""

    def run(variant: Variant) -> pd.DataFrame:
        past = series.observe(observed.central(), series.spanned_years, window.settings, variant)
        varied = window.under(variant)
        paths = {OBSERVED: past} | {
            model: varied.forecast(model, histories).project(histories) for model in models
        }
        return pd.concat(_long(one, "years").assign(model=model) for model, one in paths.items())

    main = run(AS_PUBLISHED).years.to_numpy()
    tables = [run(variant).assign(variant=variant.name) for variant in variants]
    return pd.concat(table.assign(change_years=table.years - main) for table in tables)


def holdout(
    series: HealthSeries, histories: pd.DataFrame, models: Sequence[str], settings: Settings
) -> pd.DataFrame:
    """Forecasts from the years up to 2000, beside what all the years show for 2001 to 2010."""
    cut = settings.model_copy(
        update={"last_fit_year": _HELD_OUT[0] - 1, "last_projection_year": _HELD_OUT[-1]}
    )
    window = FittingWindow.cut(series, cut, SIMULATIONS)
    years = np.intersect1d(_HELD_OUT, series.spanned_years)
    if not len(years) or not models:
        raise FitError("there is nothing to compare")
    forecasts = pd.concat(
        _long(window.forecast(model, histories).project(histories), "forecast").assign(model=model)
        for model in models
    )
    # At another questionnaire's level, a forecast would be scored on the change of question.
    smoothed = series.smoothed(settings, 0, window.series.surveys.questionnaire)
    return forecasts.merge(_long(series.observe(smoothed, years, settings), "observed"))


def _long(paths: HealthPaths, column: str) -> pd.DataFrame:
    lived = paths.multistate()
    stacked = np.stack([lived[name] for name in YEARS_LIVED], axis=1)
    axes = {"measure": YEARS_LIVED, "sex": SEXES, "year": paths.years}
    return grid_frame(axes, **summarise(**{column: stacked}))
