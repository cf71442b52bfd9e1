"""The default forecast beside standard models on 20 populations, and beside the Trustees' own.

python -m benchmarks.scoreboard [--trial]

Every forecast is fitted to the 29 years that end in its origin, with no cohort histories.
"""

import argparse
from collections.abc import Iterable

import numpy as np
import pandas as pd

from benchmarks import cairns_blake_dowd
from benchmarks.hmd_folders import death_rates
from benchmarks.measuring import REFERENCE_DATA, require
from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import SIMULATIONS
from cohortspan.forecast.base import SEXES, DeathRates, grid_frame
from cohortspan.forecast.life_table import years_remaining
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.window import Window
from cohortspan.forecast.paths import summarise

IN_DESIGN = ("ESP", "FRATNP", "GBR_NP", "HUN", "ISL", "JPN", "LTU", "NLD", "POL", "SWE")
HELD_OUT = ("AUS", "BGR", "CAN", "DEUTW", "ITA", "LUX", "LVA", "NOR", "SVK")
"""These set no prior, and played no part in the design of the ordinary years' model."""
MODELS = ("combination", "lee_carter", "poisson_lee_carter", "cairns_blake_dowd", "no_change")
ORIGINS = range(1988, 2013, 3)
LAST_CALM_YEAR = 2019
FIT_YEARS, HORIZON = 29, 20
REPORT_LAG = 3
"""A Trustees Report's last year of final death rates is about this many years before its date."""
AGES = (0, 65)
_SPANS = [(age, None) for age in AGES]
HINDSIGHT = """\
Our advantages of hindsight: the model's form was chosen knowing how the US and the ten design
populations turned out, its treatment of shocks knowing 2020-2024, and it is fitted to today's
revised death rates. The Trustees had none of these. Its fitted priors use no year after 1984."""


def cases(rates: DeathRates, model: str, origin: int, last_year: int) -> pd.DataFrame:
    """One forecast of life expectancy, beside each later year up to `last_year` that is known."""
    settings = Settings(
        first_fit_year=origin - FIT_YEARS + 1, last_fit_year=origin, last_projection_year=last_year
    )
    window = Window.cut(rates, pd.DataFrame(), settings)
    if model == "no_change":
        paths = rates.only(np.array([origin])).rates[None].repeat(len(window.horizons), axis=2)
    elif model == "cairns_blake_dowd":
        paths = cairns_blake_dowd.death_rates(window, SIMULATIONS)
    else:
        paths = fit_model(model, window, SIMULATIONS).death_rates(window.histories)
    outcomes = rates.only(window.future_years[window.future_years > origin])
    is_known = np.isin(window.future_years, outcomes.years)
    rows = grid_frame(
        {"sex": SEXES, "year": outcomes.years, "age": AGES},
        **summarise(forecast=years_remaining(paths, _SPANS)[:, :, is_known]),
        observed=years_remaining(outcomes.rates, _SPANS),
        model=model,
        origin=origin,
    )
    return rows[rows.age >= cairns_blake_dowd.FIRST_AGE] if model == "cairns_blake_dowd" else rows


def scores(rows: pd.DataFrame, *by: str) -> pd.DataFrame:
    """In years. The score is the 95% interval's width, plus 40 times any miss."""
    seen, lower, upper = rows.observed, rows.forecast_lower, rows.forecast_upper
    miss = np.maximum(lower - seen, seen - upper).clip(lower=0)
    by_case = {
        "bias": rows.forecast - seen,
        "error": (rows.forecast - seen).abs(),
        "coverage": (miss == 0).astype(float).where(lower.notna()),
        "score": upper - lower + 40 * miss,
    }
    groups = pd.DataFrame(by_case).groupby([rows[name] for name in by])
    return groups.mean().assign(cases=groups.size())


def calm_years(populations: dict[str, DeathRates], origins: Iterable[int]) -> pd.DataFrame:
    rows = [
        cases(rates, model, origin, min(origin + HORIZON, LAST_CALM_YEAR)).assign(population=name)
        for name, rates in populations.items()
        for origin in origins
        for model in MODELS
    ]
    return pd.concat(rows, ignore_index=True)


def recoveries(populations: dict[str, DeathRates]) -> pd.DataFrame:
    """The next year's life expectancy at birth, forecast from each year since 2020."""
    rows = [
        cases(rates, model, origin, origin + 1).assign(population=name)
        for name, rates in populations.items()
        for origin in range(LAST_CALM_YEAR + 1, rates.years[-1])
        for model in ("combination", "lee_carter", "no_change")
    ]
    return pd.concat(rows, ignore_index=True).query("age == 0")


def trustees(us: DeathRates, vintages: Iterable[int]) -> pd.DataFrame:
    """The years that each report printed, from its own date on.

    The Trustees' life tables differ a little from HMD's, so each side is judged by its own history.
    Their bounds are scenarios and not probabilities, so only the errors are compared.
    """
    printed = pd.read_csv(REFERENCE_DATA / "published/us_official_forecasts.csv")
    printed = printed[(printed.source == "SSA") & printed.vintage.isin(vintages)]
    printed = printed[printed.year.between(printed.vintage, LAST_CALM_YEAR)]
    history = pd.concat(
        pd.read_csv(REFERENCE_DATA / f"us/ssa/PerLifeTables_{sex[0].upper()}_Hist_TR2023.csv")
        .rename(columns={"Year": "year", "x": "age", "e(x)": "observed"})
        .assign(sex=sex)
        for sex in SEXES
    )
    key = ["sex", "year", "age", "origin"]
    theirs = printed.merge(history).assign(
        origin=lambda rows: rows.vintage - REPORT_LAG,
        forecast=lambda rows: rows.life_expectancy,
        model="trustees",
    )
    ours = pd.concat(
        cases(us, model, origin, LAST_CALM_YEAR)
        for origin in map(int, theirs.origin.unique())
        for model in ("combination", "lee_carter", "no_change")
    )
    return pd.concat([theirs, ours.merge(theirs[key])], ignore_index=True)


def show(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}\n{table.round(3).to_string(na_rep='')}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trial", action="store_true", help="three populations and one origin")
    is_trial = parser.parse_args().trial
    names = ("SWE", "CAN") if is_trial else IN_DESIGN + HELD_OUT
    populations = {name: death_rates(REFERENCE_DATA / "countries" / name, 1959) for name in names}
    populations["USA"] = death_rates(REFERENCE_DATA / "us_2026/hmd_2025", 1950)
    groups = (
        {"USA": "US"} | dict.fromkeys(IN_DESIGN, "design") | dict.fromkeys(HELD_OUT, "held out")
    )

    rows = calm_years(populations, ORIGINS[-1:] if is_trial else ORIGINS)
    rows["group"] = rows.population.map(groups)
    show("Horizons 1 to 20, outcomes to 2019", scores(rows, "age", "group", "model"))
    abroad = scores(rows[rows.group != "US"], "age", "model")
    show("All but the US", abroad)
    early = scores(rows.query("group == 'US' and year <= origin + 10"), "age", "model")
    show("The US at horizons 1 to 10", early)
    errors = scores(rows, "population", "age", "model").error.unstack(["age", "model"])
    show("Each population's error", errors.sort_index(axis=1))

    rows = recoveries(populations)
    rows["group"] = rows.population.map(groups)
    show("One year ahead at birth, from 2020 on", scores(rows, "group", "model"))
    show("The same by origin", scores(rows, "origin", "model"))

    rows = trustees(populations["USA"], [2013] if is_trial else range(1988, 2014))
    show("Trustees Reports of 1988-2013", scores(rows, "age", "model")[["bias", "error", "cases"]])
    print(f"\n{HINDSIGHT}")

    ours, at_birth = abroad.loc[0, "combination"], early.error[0]
    require(
        {
            "Lee-Carter's US error at birth": at_birth.combination <= at_birth.lee_carter,
            "an error abroad of 0.889": ours.error <= 0.889,
            "an interval score abroad of 7.9": ours.score <= 7.9,
            "coverage abroad of 90 to 97%": 0.9 <= ours.coverage <= 0.97,
        }
    )


if __name__ == "__main__":
    main()
