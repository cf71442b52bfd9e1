"""Cao's (2016) tables computed again on its years and ages, whatever the build's settings are."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import BASELINE, OBSERVED, SEXES, DeathRates, grid_frame
from cohortspan.forecast.life_table import expectancies
from cohortspan.forecast.mortality.specifications import available_models, scenario_histories
from cohortspan.forecast.paths import summarise
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Z_95, FitError
from cohortspan.studies.health.checks import holdout, sensitivity
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.series import HealthPaths, HealthSeries, health_series, table_ages
from cohortspan.studies.health.variants import AgeVaryingHazardRatio, Recovery

REPLICATION = Columns(
    source_table=str, quantity=str, sex=str, year=int, **estimate("computed"), health_measure=str
)
_MEASURES = ("activity_limitation", "self_rated_health")
_FINAL_MODEL = "smoking_obesity_interaction"
_PAPER = {"end_age": 84, "last_fit_year": 2010, "last_projection_year": 2040}


def replication_table(
    prevalence: pd.DataFrame,
    death_rates: pd.DataFrame,
    hazard_ratios: pd.DataFrame,
    cohorts: pd.DataFrame,
    settings: Settings,
) -> pa.Table:
    """From US rows only. It uses the paper's measure if its series is loaded, else the nearest."""
    if death_rates.empty:
        return REPLICATION.table()
    paper = Settings.model_validate({"seed": settings.seed, **_PAPER})
    deaths = DeathRates.from_frame(death_rates)
    lived = expectancies(deaths.rates[..., table_ages(paper)], paper.start_age)[..., 0]
    totals = grid_frame(
        {"sex": SEXES, "year": deaths.years},
        computed=lived,
        source_table="Table 2",
        quantity=f"{OBSERVED}: total_years",
    )
    histories = scenario_histories(cohorts)[BASELINE]
    for measure in _MEASURES:
        own = prevalence[prevalence.health_measure == measure]
        for series in health_series(own, death_rates, hazard_ratios):
            try:
                series.require_ages(paper)
                figures = pd.concat(_figures(series.for_fitting(paper), histories, paper))
            except FitError:
                continue
            figures = figures[figures.quantity != f"{OBSERVED}: total_years"]
            return REPLICATION.table(totals, figures.assign(health_measure=measure))
    return REPLICATION.table(totals)


def _figures(
    series: HealthSeries, histories: pd.DataFrame, paper: Settings
) -> Iterator[pd.DataFrame]:
    window = FittingWindow.cut(series, paper, paper.simulations)
    yield from _table_2(window.past, OBSERVED)
    models = available_models(histories)
    for model in models:
        forecast = window.forecast(model, histories)
        for outcome, fit in (("onset", forecast.onset), ("death", forecast.healthy_death)):
            terms = fit.describe(paper)["coefficients"]
            margin, name = Z_95 * terms.standard_error, f"{model}: {outcome}: "
            yield terms[["sex"]].assign(
                source_table="Table 1",
                quantity=[name + term for term in terms.term],
                computed=terms.coefficient,
                computed_lower=terms.coefficient - margin,
                computed_upper=terms.coefficient + margin,
            )
            row = {"quantity": name + "r_squared", "computed": fit.fit.adjusted_r_squared}
            yield pd.DataFrame([row]).assign(source_table="Table 1", sex="both")
        if model in ("lee_carter", _FINAL_MODEL):
            yield from _table_2(forecast.project(histories), model)
    if _FINAL_MODEL not in models:
        return
    for table, variant in (("Table 3", AgeVaryingHazardRatio()), ("Table 4", Recovery())):
        changes = sensitivity(series, window.smoothed, window, histories, [_FINAL_MODEL], [variant])
        yield changes[["sex", "year"]].assign(
            source_table=table,
            quantity="change in " + changes.measure,
            computed=changes.change_years,
        )
    try:
        held = holdout(series, histories, [_FINAL_MODEL], paper)
    except FitError:
        return
    held = held.assign(
        quantity="largest error in " + held.measure, computed=np.abs(held.forecast - held.observed)
    )
    largest = held.groupby(["quantity", "sex"], as_index=False).computed.max()
    yield largest.assign(source_table="Model validation")


def _table_2(paths: HealthPaths, model: str) -> Iterator[pd.DataFrame]:
    for name, values in paths.multistate().items():
        table = grid_frame({"sex": SEXES, "year": paths.years}, **summarise(computed=values))
        yield table.assign(source_table="Table 2", quantity=f"{model}: {name}")
