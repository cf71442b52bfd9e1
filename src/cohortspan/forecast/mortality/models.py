"""Every model of all-cause mortality. Forecasts and backtests both come through `fit_model`."""

from __future__ import annotations

from collections.abc import Callable

from cohortspan.forecast.mortality.cohort_lee_carter import CohortLeeCarter
from cohortspan.forecast.mortality.combination import PRIORS, Combination
from cohortspan.forecast.mortality.poisson import PoissonForecast
from cohortspan.forecast.mortality.specifications import SPECIFICATIONS
from cohortspan.forecast.mortality.window import Forecast, Window
from cohortspan.stats.base import FitError

MODELS: dict[str, Callable[[str, Window, int], Forecast]] = {
    **dict.fromkeys(SPECIFICATIONS, CohortLeeCarter.fit),
    "poisson_lee_carter": PoissonForecast.fit,
    **dict.fromkeys(PRIORS, Combination.fit),
}


def fit_model(model: str, window: Window, simulations: int) -> Forecast:
    if SPECIFICATIONS.get(model):
        if not window.settings.paper_analyses and model != window.settings.default_model:
            raise FitError("it is one of the papers' models, and paper_analyses is false")
        if window.histories.empty:
            raise FitError("it needs a cohort_histories table")
    return MODELS[model](model, window, simulations)
