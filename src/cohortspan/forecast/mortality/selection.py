"""Which model is the default, beside each model's record and the checks that it is sane."""

from __future__ import annotations

import numpy as np
import pandas as pd

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import refusal
from cohortspan.forecast.life_table import expectancies
from cohortspan.forecast.mortality.combination import COMBINATION
from cohortspan.forecast.mortality.measures import PARTIAL
from cohortspan.forecast.mortality.specifications import SPECIFICATIONS
from cohortspan.forecast.mortality.window import Window
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array

PREVALENCE_TREND = "prevalence_trend"
"""The model of healthy years that takes its death rates from the default."""
CHECKS = ("rates_rise_with_age", "sexes_do_not_cross", "is_smooth")
SELECTION = Columns(
    population=str,
    model=str,
    design_case_count=int,
    design_mean_absolute_error=float,
    **dict.fromkeys(CHECKS, bool),
    is_default_model=bool,
    reason=str,
    default_health_model=str,
)
_HORIZON = 10
_ADULT_AGES = slice(40, 100)
_MAX_KINK_YEARS = 0.1
_SETTLING_YEARS = 10
_AUTO = "The combination is the default unless the default_model setting names another."


def settled(rates: Array, window: Window) -> Array:
    """Projected rates over (sex, year, age), without the first years after the last observed.

    A shock's excess, or a small population's luck, fades in those years. That is no fault.
    """
    first = min(window.with_shocks.years[-1] + _SETTLING_YEARS, window.future_years[-1])
    return rates[:, window.future_years >= first]


def sanity(rates: Array) -> dict[str, bool]:
    """From projected rates over (sex, year, age).

    Ages are judged in fives, since an observed jump-off brings the noise of single ages with it.
    """
    adults = rates[..., _ADULT_AGES]
    grouped = adults.reshape(*adults.shape[:2], -1, 5).mean(axis=-1)
    female, male = grouped
    kinks = np.diff(expectancies(rates)[..., 0], n=2)
    results = (
        np.all(np.diff(grouped) > 0),
        not np.any((male[0] > female[0]) & (male < female)),
        np.all(np.abs(kinks) < _MAX_KINK_YEARS),
    )
    return dict(zip(CHECKS, map(bool, results), strict=True))


def default_model(settings: Settings) -> str:
    """No record changes it. One population's past is too short to pick a model that then does
    better, and a default that could change would jolt the forecast on a refresh.
    """
    return COMBINATION if settings.default_model == "auto" else settings.default_model


def choose_default(
    checks: dict[str, dict[str, bool]], backtests: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    """A row for each of one population's projected models, which are the keys of `checks`."""
    scored = backtests[
        (backtests.measure == PARTIAL)
        & backtests.is_design_origin
        & ~backtests.is_shock_year
        & (backtests.year <= backtests.origin_year + _HORIZON)
        & (backtests.year <= settings.fit_limit)
    ]
    errors = (scored.forecast - scored.observed).abs().groupby(scored.model)
    table = pd.DataFrame.from_dict(checks, orient="index").rename_axis("model")
    table["design_case_count"] = errors.size().reindex(table.index, fill_value=0)
    table["design_mean_absolute_error"] = errors.mean()
    chosen = default_model(settings)
    if chosen not in table.index:
        raise refusal(
            f"default_model is {settings.default_model}, which is not projected for every "
            f"population. Choose auto or one of {', '.join(table.index)}."
        )
    reason = _AUTO if settings.default_model == "auto" else "Named by the default_model setting."
    if failed := [check for check in CHECKS if not checks[chosen][check]]:
        reason += f" Its projection fails the check {' and '.join(failed)}."
    table["is_default_model"] = table.index == chosen
    table["reason"] = pd.Series({chosen: reason})
    is_papers = settings.default_model in SPECIFICATIONS
    table["default_health_model"] = chosen if is_papers else PREVALENCE_TREND
    return table.reset_index()
