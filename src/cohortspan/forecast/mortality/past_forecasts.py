"""Every model's forecasts from past origins, beside what then happened."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import MIN_FIT_YEARS, Settings
from cohortspan.forecast.backtests import (
    BACKTESTS,
    FIRST_ORIGIN,
    NO_CHANGE,
    SIMULATIONS,
    Backtest,
    Forecasts,
    forecast_and_bounds,
    histories_by_origin,
    origins,
)
from cohortspan.forecast.base import QUALITY, STATUS, DeathRates
from cohortspan.forecast.mortality.measures import Measures
from cohortspan.forecast.mortality.models import MODELS, fit_model
from cohortspan.forecast.mortality.window import Window
from cohortspan.runtime.cache import kept_between_builds
from cohortspan.runtime.tables import Parts, collect
from cohortspan.stats.base import FitError

TABLES = {"backtests": BACKTESTS, "status": STATUS, "quality": QUALITY}


def backtest_tables(
    death_rates: pd.DataFrame, observations: pd.DataFrame, settings: Settings
) -> dict[str, pa.Table]:
    return collect(
        TABLES,
        (
            part
            for _, rows in death_rates.groupby("population")
            for part in _population(DeathRates.from_frame(rows), observations, settings)
        ),
    )


def backtest(
    rates: DeathRates, histories: Mapping[int, pd.DataFrame], settings: Settings
) -> Backtest:
    measures = Measures.headline(settings)
    result = Backtest(
        rates.years, measures.of(rates.rates), measures.names, settings, population=rates.population
    )
    for origin, at_origin in origins(rates.years, settings):
        with suppress(FitError):
            result.add(origin, _forecasts(Window.cut(rates, histories[origin], at_origin)))
    return result


@kept_between_builds
def _forecasts(window: Window) -> Forecasts:
    measures = Measures.headline(window.settings)
    latest = measures.of(window.past.rates[None, :, -1:])
    forecasts: Forecasts = {
        NO_CHANGE: forecast_and_bounds(latest.repeat(len(window.future_years), axis=2))
    }
    for model in MODELS:
        try:
            rates = fit_model(model, window, SIMULATIONS).path_rates(window.histories)
            # Bounds need few digits, and single precision halves their cost.
            lived = measures.of(rates.all_paths(np.float32)).astype(float)
            lived[:1] = measures.of(rates.point_estimate())
            forecasts[model] = forecast_and_bounds(lived)
        except FitError:
            forecasts[model] = None
    return forecasts


def _population(rates: DeathRates, observations: pd.DataFrame, settings: Settings) -> Parts:
    histories = histories_by_origin(observations, rates, settings)
    needs = f"Needs {MIN_FIT_YEARS} years of death rates, and a later one after {FIRST_ORIGIN}."
    yield from backtest(rates, histories, settings).parts("life_expectancy", needs)
