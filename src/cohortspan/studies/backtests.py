"""What the backtests of mortality and of health share: their origins, cuts and rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.frames import Columns
from cohortspan.settings import Settings
from cohortspan.stats.base import Array, interval
from cohortspan.studies.base import SEXES, quality_part
from cohortspan.studies.cohorts import cohort_histories

NO_CHANGE = "no_change"
FIRST_ORIGIN = 1985
LAST_DESIGN_ORIGIN = 1999
SIMULATIONS = 200
BACKTESTS = Columns(
    population=str,
    measure=str,
    health_measure=str,
    age=int,
    model=str,
    sex=str,
    origin_year=int,
    year=int,
    forecast=float,
    forecast_lower=float,
    forecast_upper=float,
    forecast_lower_80=float,
    forecast_upper_80=float,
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
            }
            yield origin, settings.model_copy(update=span)


def histories_by_origin(
    observations: pd.DataFrame, years: NDArray[np.int64], settings: Settings
) -> dict[int, pd.DataFrame]:
    """One population's cohort histories as each origin's surveys gave them. Some may be empty."""
    current = cohort_histories(observations, settings)
    sources = current.source[current.is_default.astype(bool)]
    used = {"obesity", "user_obesity", "user_smoking", *sources}
    observations = observations[observations.series.isin(used)]
    any_source = settings.model_copy(update={"smoking_source": "auto"})
    by_survey_count, by_origin = {}, {}
    for origin, _ in origins(years, settings):
        count = (observations.survey_year <= origin).sum()
        if count not in by_survey_count:
            fitted = cohort_histories(observations, any_source, origin)
            by_survey_count[count] = fitted[fitted.source.isin(sources)]
        by_origin[origin] = by_survey_count[count]
    return by_origin


def cases(
    paths: Array,
    observed: Array,
    years: NDArray[np.int64],
    measures: list[tuple[str, int]],
    settings: Settings,
    **labels: Any,
) -> dict[str, Any]:
    """Columns of `BACKTESTS`, from one origin's settings and (path, sex, year, measure)."""
    sex, year, measure = np.indices(observed.shape).reshape(3, -1)
    names, ages = map(np.array, zip(*measures, strict=True))
    bounds = np.full((4, *observed.shape), np.nan)
    if len(paths) > 1:
        bounds[:] = *interval(paths[1:]), *interval(paths[1:], 0.8)
    ends = ("lower", "upper", "lower_80", "upper_80")
    origin = settings.last_projection_year - settings.backtest_horizon
    labels |= {"origin_year": origin, "is_design_origin": origin <= LAST_DESIGN_ORIGIN}
    return {
        "measure": names[measure],
        "age": ages[measure],
        "sex": np.array(SEXES)[sex],
        "year": years[year],
        "forecast": paths[0].ravel(),
        **{f"forecast_{end}": bound.ravel() for end, bound in zip(ends, bounds, strict=True)},
        "observed": observed.ravel(),
        "is_shock_year": np.isin(years, settings.shock_years)[year],
        **{name: np.full(observed.size, label) for name, label in labels.items()},
    }


def skipped_fits(subject: str, failures: Counter[str]) -> tuple[str, pd.DataFrame]:
    listed = ", ".join(f"{model} {count}" for model, count in failures.items()) or "none"
    detail = f"Origins at which a model lacked cohort histories or could not be fitted: {listed}."
    return quality_part(subject, "backtest_fits_skipped", failures.total(), detail)


def stack_cases(parts: list[dict[str, Any]]) -> pd.DataFrame:
    """Hundreds of small frames would cost more than the forecasts in them."""
    if not parts:
        return BACKTESTS.table().to_pandas()
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
