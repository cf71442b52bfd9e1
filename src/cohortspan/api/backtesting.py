"""Forecasts made again from past years, for a notebook."""

from __future__ import annotations

from typing import Any

import pandas as pd

from cohortspan.api.columns import settings_of, warn
from cohortspan.api.mortality_forecast import supplied_histories, yearly_rates
from cohortspan.api.supplied_prevalence import supplied_prevalence, supplied_surveys
from cohortspan.config.settings import MIN_FIT_YEARS
from cohortspan.errors import InputError
from cohortspan.forecast.backtests import BACKTESTS, FIRST_ORIGIN
from cohortspan.forecast.health.outlook import MIN_ROUNDS
from cohortspan.forecast.health.past_forecasts import AGE, MEASURE, backtest_parts
from cohortspan.forecast.mortality import past_forecasts
from cohortspan.forecast.mortality.selection import (
    PREVALENCE_TREND,
    default_model,
)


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
        default = default_model(own)
        cases["is_default_model"] = cases.model == default
        if cells is not None and (measures := supplied_surveys(cells, supplied)):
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
