"""What the backtests of mortality and of health share: their origins, cuts and rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates, quality_part, status_part
from cohortspan.forecast.cohort_histories import cohort_histories, surveyed_by
from cohortspan.runtime.cache import kept_between_builds, shared_within_build
from cohortspan.runtime.tables import Columns, FrameParts
from cohortspan.stats.base import Array, interval

NO_CHANGE = "no_change"
FIRST_ORIGIN = 1985
LAST_DESIGN_ORIGIN = 1999
SIMULATIONS = 200
_FORECASTS = (
    "forecast",
    "forecast_lower",
    "forecast_upper",
    "forecast_lower_80",
    "forecast_upper_80",
)

Forecasts = dict[str, Array | None]
"""Each model's `forecast_and_bounds` over (sex, horizon, measure), or None if it was not fitted."""
BACKTESTS = Columns(
    population=str,
    measure=str,
    health_measure=str,
    age=int,
    model=str,
    sex=str,
    origin_year=int,
    year=int,
    **dict.fromkeys(_FORECASTS, float),
    observed=float,
    is_design_origin=bool,
    is_shock_year=bool,
)


def origins(years: NDArray[np.int64], settings: Settings) -> Iterator[tuple[int, Settings]]:
    """Each origin among the observed `years`, with the settings of a forecast made in it."""
    for origin in map(int, years[:-1]):
        ends = origin + settings.backtest_horizon
        is_testable = np.any((years > origin) & (years <= ends))
        if origin >= FIRST_ORIGIN and origin not in settings.shock_years and is_testable:
            span = {
                "first_fit_year": origin - settings.backtest_fit_years + 1,
                "last_fit_year": origin,
                "last_projection_year": ends,
                # Backtests ignore these, so a change in them keeps the earlier forecasts.
                "simulations": SIMULATIONS,
                "scenarios": {},
                "discount_rate": 0,
            }
            yield origin, settings.model_copy(update=span)


def histories_by_origin(
    observations: pd.DataFrame, deaths: DeathRates, settings: Settings
) -> dict[int, pd.DataFrame]:
    """One population's cohort histories as each origin's surveys gave them. Some may be empty."""
    inputs = observations[observations.population == deaths.population], deaths.years, settings
    return shared_within_build(("histories", inputs), partial(_histories_by_origin, *inputs))


def _histories_by_origin(
    observations: pd.DataFrame, years: NDArray[np.int64], settings: Settings
) -> dict[int, pd.DataFrame]:
    current = cohort_histories(observations, settings)
    sources = current.source[current.is_default.astype(bool)]
    used = {"obesity", "user_obesity", "user_smoking", *sources}
    observations = observations[observations.series.isin(used)]
    by_survey_count, by_origin = {}, {}
    for origin, _ in origins(years, settings):
        count = (observations.survey_year <= origin).sum()
        if count not in by_survey_count:
            fitted = _histories(surveyed_by(observations, origin))
            by_survey_count[count] = fitted[fitted.source.isin(sources)]
        by_origin[origin] = by_survey_count[count]
    return by_origin


@kept_between_builds
def _histories(observations: pd.DataFrame) -> pd.DataFrame:
    return cohort_histories(observations, Settings(smoking_source="auto"))


def forecast_and_bounds(paths: Array) -> Array:
    """The paths' first axis replaced by `_FORECASTS`. One path alone has no intervals."""
    summary = np.full((len(_FORECASTS), *paths.shape[1:]), np.nan)
    summary[0] = paths[0]
    if len(paths) > 1:
        summary[1:] = *interval(paths[1:]), *interval(paths[1:], 0.8)
    return summary


class Backtest:
    """One series' forecasts beside what was observed, gathered origin by origin."""

    def __init__(
        self,
        years: NDArray[np.int64],
        observed: Array,
        measures: list[tuple[str, int]],
        settings: Settings,
        **labels: str,
    ) -> None:
        """`observed` is over (sex, year, measure). A measure is a name and an age."""
        self._years, self._observed, self._measures = years, observed, measures
        self._shock_years, self._labels = settings.shock_years, labels
        self._cases: list[dict[str, Any]] = []
        self._failures = Counter[str]()

    def add(self, origin: int, forecasts: Forecasts) -> None:
        for model, forecast in forecasts.items():
            if forecast is None:
                self._failures[model] += 1
                continue
            is_tested = (self._years > origin) & (self._years <= origin + forecast.shape[2])
            years, observed = self._years[is_tested], self._observed[:, is_tested]
            sex, year, measure = np.indices(observed.shape).reshape(3, -1)
            names, ages = map(np.array, zip(*self._measures, strict=True))
            figures = forecast[:, :, years - origin - 1].reshape(len(_FORECASTS), -1)
            case = {
                "measure": names[measure],
                "age": ages[measure],
                "model": model,
                "sex": np.array(SEXES)[sex],
                "origin_year": origin,
                "year": years[year],
                "observed": observed.ravel(),
                "is_design_origin": origin <= LAST_DESIGN_ORIGIN,
                "is_shock_year": np.isin(years, self._shock_years)[year],
            }
            self._cases.append(case | self._labels | dict(zip(_FORECASTS, figures, strict=True)))

    def cases(self) -> pd.DataFrame:
        return BACKTESTS.stack(self._cases)

    def parts(self, part: str, needs: str) -> FrameParts:
        """The cases, with their rows of status and quality. `needs` says why there may be none."""
        cases, labels = self.cases(), (self._labels["population"], "forecast_backtests", part)
        if cases.empty:
            yield status_part(*labels, "not_run", needs)
            return
        note = f"From origins {cases.origin_year.min()} to {cases.origin_year.max()}."
        yield status_part(*labels, "complete", note)
        yield "backtests", cases
        listed = ", ".join(f"{model} {count}" for model, count in self._failures.items()) or "none"
        yield quality_part(
            " ".join(self._labels.values()),
            "backtest_fits_skipped",
            self._failures.total(),
            f"Origins at which a model lacked cohort histories or could not be fitted: {listed}.",
        )
