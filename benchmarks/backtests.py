"""The default forecast beside Lee-Carter: error, intervals, Pascariu et al.'s protocol and cost.

python -m benchmarks.backtests WAREHOUSE

WAREHOUSE is a folder that `cohortspan build` has filled with US data, or with the starter tables.
"""

import sys
import time
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from benchmarks.measuring import peak_gigabytes, require
from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import histories_by_origin
from cohortspan.forecast.base import SEXES, DeathRates
from cohortspan.forecast.cohort_histories import cohort_histories, surveyed_by
from cohortspan.forecast.life_table import expectancies
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.past_forecasts import backtest
from cohortspan.forecast.mortality.window import Window
from cohortspan.runtime.tables import to_frame
from cohortspan.stats.base import Array
from cohortspan.warehouse.layout import Layout

INPUTS = ("intermediate.death_rates", "intermediate.cohort_observations")


def scores(cases: pd.DataFrame) -> pd.DataFrame:
    """By model, at horizons 1 to 10, outside shock years."""
    cases = cases[(cases.year <= cases.origin_year + 10) & ~cases.is_shock_year]
    seen, lower, upper = cases.observed, cases.forecast_lower, cases.forecast_upper
    by_case = {
        "bias": cases.forecast - seen,
        "error": (cases.forecast - seen).abs(),
        "cover_80": seen.between(cases.forecast_lower_80, cases.forecast_upper_80),
        "cover_95": seen.between(lower, upper),
        "score_95": upper - lower + 40 * np.maximum(lower - seen, seen - upper).clip(lower=0),
    }
    table = pd.DataFrame(by_case).astype(float)
    table.loc[lower.isna(), ["cover_80", "cover_95"]] = np.nan
    by_model = table.groupby(cases.model)
    return by_model.mean().assign(cases=by_model.size()).round(3)


def pascariu(rates: DeathRates, observations: pd.DataFrame) -> pd.Series:
    """Men in 1960-2016: fit 20 years, forecast 20, and average the error over ages 0 to 95."""

    def men(death_rates: Array) -> Array:
        return expectancies(death_rates[SEXES.index("male"), :, :96])

    errors = []
    for origin in range(1979, 1997):
        settings = Settings(
            first_fit_year=origin - 19, last_fit_year=origin, last_projection_year=origin + 20
        )
        histories = cohort_histories(surveyed_by(observations, origin), settings)
        window = Window.cut(rates, histories[histories.is_default.astype(bool)], settings)
        observed = men(rates.only(window.future_years).rates)
        for model in ("lee_carter", "poisson_lee_carter", "age_period_cohort", "combination"):
            [forecast] = fit_model(model, window, 0).death_rates(window.histories)
            errors.append((model, np.abs(men(forecast) - observed).mean()))
    return pd.DataFrame(errors, columns=["model", "error"]).groupby("model").error.mean().round(3)


def main(warehouse: str) -> None:
    with duckdb.connect(Layout(Path(warehouse)).working_database, read_only=True) as database:
        deaths, observations = (
            to_frame(database.sql(f"from {name} where population = 'USA'")) for name in INPUTS
        )
    rates, settings = DeathRates.from_frame(deaths), Settings()
    started = time.process_time()
    histories = histories_by_origin(observations, rates, settings)
    cases = backtest(rates, histories, settings).cases()
    seconds = time.process_time() - started

    partial = cases[cases.measure == "partial_years"]
    for first, last in ((1985, 2009), (1985, 1999), (2000, 2009), (2010, 2018)):
        print(f"\nYears lived from 55 to 85, origins {first}-{last}")
        print(scores(partial[partial.origin_year.between(first, last)]).to_string())
    remaining = cases[(cases.measure == "remaining_years") & (cases.origin_year <= 2009)]
    for age, table in remaining.groupby("age"):
        print(f"\nLife expectancy at {age}, origins 1985-2009\n{scores(table).to_string()}")
    print("\nPascariu et al.'s protocol; they report 0.30 for Lee-Carter and 0.22 at best")
    print(pascariu(rates, observations).to_string())
    print(f"\nBacktests took {seconds:.1f} s of CPU. Peak memory {peak_gigabytes():.2f} GB.")
    require({"30 s": seconds < 30})


if __name__ == "__main__":
    main(*sys.argv[1:])
