"""Changes in the default series of life expectancy, split by age and driver."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from cohortspan.forecast.base import DeathRates, base_years
from cohortspan.forecast.changes import change_rows, risk_changes
from cohortspan.forecast.life_table import AGES, expectancies
from cohortspan.forecast.mortality.measures import Measures
from cohortspan.forecast.mortality.specifications import RISKS
from cohortspan.forecast.mortality.window import Forecast, Window
from cohortspan.runtime.grid import Grid
from cohortspan.stats.base import Array


def life_expectancy_changes(
    observed: DeathRates,
    window: Window,
    forecast: Forecast,
    projected: Array,
    scenario: Array | None = None,
) -> Iterator[Grid]:
    """From each base year to every later one. `projected` is the point estimate.

    `scenario` is what smoking and obesity add to its log rates, over (risk, sex, year, age).
    """
    is_new = ~np.isin(window.future_years, observed.years)
    years = np.concatenate([observed.years, window.future_years[is_new]])
    rates = np.concatenate([observed.rates, projected[:, is_new]], axis=1)
    risks = forecast.risks(window.histories, years)
    added = np.zeros((len(RISKS), *rates.shape))
    if scenario is not None:
        added[:, :, len(observed.years) :] = scenario[:, :, is_new]
    measures = Measures.headline(window.settings)
    # A projected year is a base only when it is asked for.
    supported = years if window.settings.base_year else observed.years
    for base_year in base_years(supported, window.settings):
        base, later = years == base_year, years > base_year
        effects = risk_changes(forecast.risk_effect, risks[:, :, base], risks[:, :, later])
        effects += added[:, :, later] - added[:, :, base]
        for measure, age in measures.names:
            ages = slice(age, measures.stop(measure))
            rows = change_rows(
                partial(_expectancy, age=age),
                rates[:, base, ages],
                rates[:, later, ages],
                effects[..., ages],
                years[later],
                AGES[ages],
            )
            yield rows.assign(measure=measure, age=age, base_year=base_year)


def _expectancy(rates: Array, age: int) -> Array:
    return expectancies(rates, age)[..., 0]
