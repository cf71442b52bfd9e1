"""Every model of all-cause mortality. Forecasts and backtests both come through `fit_model`."""

from __future__ import annotations

from collections.abc import Callable

from cohortspan.stats.base import FitError
from cohortspan.studies.mortality.cohort_lee_carter import CohortLeeCarter
from cohortspan.studies.mortality.combination import PRIORS, Combination
from cohortspan.studies.mortality.forecast import Forecast, Window
from cohortspan.studies.mortality.poisson import PoissonForecast
from cohortspan.studies.specifications import SPECIFICATIONS

MODELS: dict[str, Callable[[str, Window, int], Forecast]] = {
    **dict.fromkeys(SPECIFICATIONS, CohortLeeCarter.fit),
    "poisson_lee_carter": PoissonForecast.fit,
    **dict.fromkeys(PRIORS, Combination.fit),
}


def fit_model(model: str, window: Window, simulations: int) -> Forecast:
    if SPECIFICATIONS.get(model) and window.histories.empty:
        raise FitError("it needs a cohort_histories table")
    return MODELS[model](model, window, simulations)
