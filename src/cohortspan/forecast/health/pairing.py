"""Which path of health goes with which path of death rates. The two are independent."""

from __future__ import annotations

import numpy as np

from cohortspan.forecast.both_sexes import WITH_BOTH, with_both
from cohortspan.forecast.health.prevalence import Prevalence
from cohortspan.forecast.life_table import person_years
from cohortspan.forecast.outlook import Outlook
from cohortspan.stats.base import Array
from cohortspan.stats.even_draws import FEW_PATHS
from cohortspan.stats.fair_pairs import GROUP_SIZE, fair_partners

_DECADES = 4
_PENSION_AGE = 65


def paired(prevalence: Prevalence, mortality: Outlook, first_age: int) -> Prevalence:
    """The same paths, in an order that steadies the bounds of healthy life expectancy.

    It is chosen for the first few round years, and the years around them follow closely.
    """
    years = np.intersect1d(mortality.projected_years, prevalence.years)
    years, count = years[years % 10 == 0][:_DECADES], mortality.settings.simulations
    if count <= FEW_PATHS or not len(years):
        return prevalence
    order = np.arange(count + 1)
    grouped = slice(1, 1 + count - count % GROUP_SIZE)
    healthy_years: list[Array] = []
    for year in years[:, None]:
        rates, healthy = (
            with_both(values.astype(np.float32), mortality.female_share(year))
            for values in (mortality.death_rates(year), 1 - prevalence.at(year))
        )
        for age in sorted({first_age, max(first_age, _PENSION_AGE)}):
            own = np.s_[grouped, :, 0, age:]
            lived, shares = (
                values.swapaxes(0, 1).reshape(len(WITH_BOTH), -1, GROUP_SIZE, values.shape[-1])
                for values in (person_years(rates[own], age)[1], healthy[own])
            )
            healthy_years.extend(lived @ shares.swapaxes(2, 3))
    order[grouped] = 1 + fair_partners(np.array(healthy_years))
    return prevalence.on_paths(order)
