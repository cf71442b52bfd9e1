"""Changes in the default series of healthy years, split by age and driver."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from cohortspan.forecast.base import base_years
from cohortspan.forecast.changes import change_rows, risk_changes
from cohortspan.stats.base import Array
from cohortspan.studies.health.backtest import HEALTHY
from cohortspan.studies.health.prevalence_trend import PrevalenceTrend
from cohortspan.studies.health.series import HealthPaths, HealthSeries, table_ages


def healthy_year_changes(
    series: HealthSeries, model: PrevalenceTrend, histories: pd.DataFrame, projected: HealthPaths
) -> Iterator[pd.DataFrame]:
    """From each base year to every later one. `projected` is the model's for `histories`.

    A year of age rests on three inputs: the odds of poor health as it begins and as it ends, and
    its death rate. Smoking and obesity move all three.
    """
    settings, baseline = model.window.settings, model.mortality_window.histories
    past, ages = series.spanned_years, table_ages(settings)
    is_new = ~np.isin(projected.years, past)
    future = projected.years[is_new]
    years = np.concatenate([past, future])
    observed = _inputs(series.observe(past, settings, 0))
    inputs = np.concatenate([observed, _inputs(projected)[:, :, is_new]], axis=2)
    health_risks, death_risks = [], []
    for own, span in ((baseline, past), (histories, future)):
        health_risks.append(model.risks(own, span)[..., :-1])
        death_risks.append(model.mortality.risks(own, span))
    on_odds = np.concatenate(health_risks, axis=2) * model.coefficients[0][:, None, None, None]
    on_deaths = np.concatenate(death_risks, axis=2)

    def healthy_years(stages: Array) -> Array:
        before, after, deaths = np.moveaxis(stages, 1, 0)
        paths = series.carry(years, before / (1 + before), after / (1 + after), deaths, settings, 0)
        return paths.multistate()[HEALTHY]

    for base_year in base_years(years if settings.base_year else past, settings):
        base, later = years == base_year, years > base_year
        odds = on_odds[:, :, later] - on_odds[:, :, base]
        risks = on_deaths[:, :, base], on_deaths[:, :, later]
        deaths = risk_changes(model.mortality.risk_effect, *risks)[..., ages]
        effects = np.stack([odds, odds, deaths], axis=1)
        rows = change_rows(
            healthy_years, inputs[:, :, base], inputs[:, :, later], effects, years[later], ages
        )
        yield rows.assign(measure=HEALTHY, age=settings.start_age, base_year=base_year)


def _inputs(paths: HealthPaths) -> Array:
    """The point estimate's, over (input, sex, year, age)."""
    before = paths.opening_prevalence[0]
    after = 2 * paths.prevalence[0] - before
    return np.array([before / (1 - before), after / (1 - after), paths.death_rates[0]])
