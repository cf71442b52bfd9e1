"""Forecasts made again from past years, for a notebook."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import pandas as pd

from cohortspan.api.columns import settings_of, warn
from cohortspan.api.mortality_forecast import supplied_histories, yearly_rates
from cohortspan.api.supplied_prevalence import supplied_prevalence, supplied_surveys
from cohortspan.config.settings import MIN_FIT_YEARS, Settings
from cohortspan.errors import InputError
from cohortspan.forecast.backtests import BACKTESTS, FIRST_ORIGIN
from cohortspan.forecast.base import DeathRates
from cohortspan.forecast.health.outlook import MIN_ROUNDS
from cohortspan.forecast.health.past_forecasts import AGE, MEASURE, backtest_parts
from cohortspan.forecast.mortality import past_forecasts
from cohortspan.forecast.mortality.models import MODELS, fit_model
from cohortspan.forecast.mortality.selection import (
    PREVALENCE_TREND,
    choose_default,
    sanity,
    settled,
)
from cohortspan.forecast.mortality.window import Window
from cohortspan.stats.base import FitError


def backtest(
    rates: pd.DataFrame,
    prevalence: pd.DataFrame | None = None,
    *,
    cohort_histories: pd.DataFrame | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Every model's forecasts from each past year, beside what happened.

    The rows are those of the mart `forecast_backtests`. The arguments are as for
    `forecast_mortality`, but `rates` may hold several populations. With `prevalence`, as for
    `forecast_health`, healthy life expectancy at 65 is tested too.
    """
    chosen, results = settings_of(settings, "backtest"), []
    cells = None if prevalence is None else supplied_prevalence(prevalence)
    for supplied in yearly_rates(rates, chosen.populations):
        observed, own = supplied.for_the_models(), chosen
        if supplied.ages[0] > chosen.start_age and "start_age" not in settings:
            own = settings_of(settings | {"start_age": supplied.ages[0]}, "backtest")
        histories = supplied_histories(cohort_histories, supplied)
        by_origin = dict.fromkeys(map(int, observed.years), histories)
        cases = past_forecasts.backtest(observed, by_origin, own).cases()
        if cases.empty:
            raise supplied.error(
                f"a backtest needs {MIN_FIT_YEARS} years that end in {FIRST_ORIGIN} or later, and "
                "a year after them"
            )
        default = _default_model(observed, histories, cases, own)
        cases["is_default_model"] = cases.model == default
        if cells is not None and default and (measures := supplied_surveys(cells, supplied)):
            for name, part in backtest_parts(measures, observed, default, by_origin, own):
                if name == "backtests":
                    part["is_default_model"] = part.model == PREVALENCE_TREND
                    cases = pd.concat([cases, part])
                elif part.status.item() == "not_run":
                    supplied.notes.append(f"{part.part.item()} is not tested. {part.note.item()}")
        results.append(supplied.as_supplied(cases))
        warn(supplied.notes)
    rows = pd.concat(results, ignore_index=True)
    if cells is not None and not (rows.measure == MEASURE).any():
        raise InputError(
            f"prevalence: a backtest needs {MIN_ROUNDS} survey rounds that cover age {AGE} and a "
            "later one, for a population and in years that the death rates have."
        )
    rows.insert(list(BACKTESTS.types).index("year") + 1, "horizon", rows.year - rows.origin_year)
    return rows


def _default_model(
    observed: DeathRates, histories: pd.DataFrame, cases: pd.DataFrame, settings: Settings
) -> str | None:
    """The model that a build on these rates would choose."""
    checks = {}
    for model in MODELS:
        with suppress(FitError):
            window = Window.cut(observed, histories, settings)
            [rates] = fit_model(model, window, 0).death_rates(histories)
            checks[model] = sanity(settled(rates, window))
    if not checks:
        return None
    return choose_default(checks, cases, settings).query("is_default_model").model.item()
