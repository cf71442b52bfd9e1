"""Lung cancer deaths and cohort smoking to the tables of estimates that the projection reads."""

from __future__ import annotations

from contextlib import suppress

import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import BASELINE, SEXES
from cohortspan.runtime.tables import Columns, Part, collect, labelled
from cohortspan.stats.base import FitError
from cohortspan.studies.base import MAIN
from cohortspan.studies.smoking.base_rates import smoothed_rates
from cohortspan.studies.smoking.holdout import holdout_errors
from cohortspan.studies.smoking.lung_cancer import LungCancerModel, fit_variants

FIRST_BASE_YEAR = 1990

_TABLES = {
    "coefficients": Columns(
        population=str, variant=str, sex=str, term=str, coefficient=float, standard_error=float
    ),
    "rates": Columns(
        population=str,
        sex=str,
        year=int,
        age=int,
        lung_cancer_rate=float,
        model_rate=float,
        is_filled=bool,
    ),
    "holdout": Columns(
        population=str,
        method=str,
        sex=str,
        first_year=int,
        last_year=int,
        mean_error=float,
        mean_absolute_error=float,
    ),
    "failures": Columns(population=str, variant=str, sex=str, reason=str),
}


def fit_lung_cancer(
    deaths: pd.DataFrame, cohorts: pd.DataFrame, settings: Settings
) -> dict[str, pa.Table]:
    """`deaths` is the model `lung_cancer_deaths`, and `cohorts` is `forecast_cohorts`."""
    parts: list[Part] = []
    baseline = cohorts[cohorts.scenario == BASELINE].dropna(subset="years_smoked_before_40")
    for (population, sex), rows in deaths.groupby(["population", "sex"]):
        history = baseline[(baseline.population == population) & (baseline.sex == sex)]
        parts += labelled(_fit_one_sex(rows, history, settings), population=population, sex=sex)
    tables = collect(_TABLES, parts)
    # A year or a variant replaces the starter's as a whole, so it needs both sexes.
    for name, key in (("coefficients", "variant"), ("rates", "year")):
        sexes = tables[name].to_pandas().groupby(["population", key]).sex.transform("nunique")
        tables[name] = tables[name].filter(pa.array(sexes == len(SEXES), pa.bool_()))
    return tables


def _fit_one_sex(
    deaths: pd.DataFrame, history: pd.DataFrame, settings: Settings
) -> list[tuple[str, pd.DataFrame]]:
    fitted = deaths[(deaths.year <= settings.fit_limit) & ~deaths.year.isin(settings.shock_years)]
    models = dict(fit_variants(fitted))
    parts = [
        ("coefficients", model.as_frame().assign(variant=variant))
        if isinstance(model, LungCancerModel)
        else ("failures", pd.DataFrame([{"variant": variant, "reason": str(model)}]))
        for variant, model in models.items()
    ]
    if len(fitted):
        rates = smoothed_rates(fitted)
        rates = rates[rates.year >= FIRST_BASE_YEAR]
        if isinstance(main := models[MAIN], LungCancerModel):
            rates = rates.assign(model_rate=main.rates_from_smoking(history, rates.year, rates.age))
        parts.append(("rates", rates))
    # Without enough years before 2000 there is no holdout, and the status says so.
    with suppress(FitError):
        parts.append(("holdout", holdout_errors(deaths, history)))
    return parts
