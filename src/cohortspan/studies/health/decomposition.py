"""Changes in the default series of healthy years, split by age and driver."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from cohortspan.forecast.base import base_years
from cohortspan.forecast.changes import change_rows, risk_changes
from cohortspan.forecast.health.outlook import HealthOutlook
from cohortspan.forecast.scenarios.engine import ScenarioRisks
from cohortspan.forecast.steady_risks import steady_risks
from cohortspan.runtime.grid import Grid
from cohortspan.stats.base import Array
from cohortspan.studies.health.backtest import HEALTHY
from cohortspan.studies.health.series import HealthPaths, HealthSeries, table_ages


def healthy_year_changes(
    series: HealthSeries,
    outlook: HealthOutlook,
    central: Sequence[HealthPaths],
    scenario: ScenarioRisks | None,
) -> Iterator[Grid]:
    """From each base year to every later one. `central` runs through the observed and later years.

    A year of age rests on three inputs: the odds of poor health as it begins and as it ends, and
    its death rate. Smoking and obesity move all three.
    """
    settings, histories = outlook.mortality.settings, outlook.histories
    if not (mortality := outlook.mortality.fitted):
        return
    years, ages = np.concatenate([paths.years for paths in central]), table_ages(settings)
    inputs = np.concatenate([_inputs(paths) for paths in central], axis=2)
    coefficients = outlook.trend.risk_coefficients[:, 0, None, None, None]
    on_odds = steady_risks(histories, histories, years, ages) * coefficients
    on_deaths = mortality.risks(histories, years)
    added: Array = np.zeros_like(on_odds)
    if scenario:
        is_moved = np.isin(years, outlook.mortality.projected_years)[:, None]
        added = scenario.log_ratios("death", years)[..., ages] * is_moved
        on_shares = scenario.log_ratios("poor_health", years)[..., ages] * is_moved
        # A change in the log of a share is 1 + the odds times as large in its log odds.
        on_odds = on_odds + on_shares * (1 + inputs[0] * np.exp(-on_shares.sum(axis=0) / 2))

    def healthy_years(stages: Array) -> Array:
        before, after, deaths = np.moveaxis(stages, 1, 0)
        paths = series.carry(years, before / (1 + before), after / (1 + after), deaths, settings, 0)
        return paths.multistate()[HEALTHY]

    for base_year in base_years(years if settings.base_year else central[0].years, settings):
        base, later = years == base_year, years > base_year
        odds = on_odds[:, :, later] - on_odds[:, :, base]
        risks = on_deaths[:, :, base], on_deaths[:, :, later]
        deaths = risk_changes(mortality.risk_effect, *risks)[..., ages]
        deaths += added[:, :, later] - added[:, :, base]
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
