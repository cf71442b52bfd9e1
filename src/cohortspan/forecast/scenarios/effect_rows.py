"""What scenarios change, path by path: the rows of `scenario_effects`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from cohortspan.forecast.base import grid_frame
from cohortspan.forecast.both_sexes import WITH_BOTH, with_both
from cohortspan.forecast.health.outlook import HealthOutlook
from cohortspan.forecast.life_table import AGES, through_ages, work_back
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.forecast.scenarios.engine import ScenarioRisks
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Array, interval

SCENARIO_EFFECTS = Columns(
    population=str, scenario=str, measure=str, sex=str, year=int, age=int, **estimate("change")
)


def effect_rows(
    mortality: Outlook,
    health: HealthOutlook | None,
    scenarios: Mapping[str, ScenarioRisks],
    years: Years | None = None,
) -> Iterator[pd.DataFrame]:
    """For some projected years, or all. `health` is the headline measure, if it is forecast."""
    found: dict[tuple[str, str], list[Array]] = defaultdict(list)
    years = mortality.projected_years if years is None else years
    for slab, rates in mortality.slabs(years):
        share = mortality.female_share(slab)
        # Years before the first survey have no healthy years, and are dropped below.
        surveyed = np.maximum(slab, health.years[0]) if health else slab
        baseline = _measures(rates, health.prevalence(surveyed) if health else None, share)
        for name, risks in scenarios.items():
            scaled = health and health.scaled(mortality, risks.poor_health_ratios)
            shares = scaled.prevalence(surveyed) if scaled else None
            changed = _measures(rates * risks.death_ratios(slab), shares, share)
            for measure, (central, drawn) in changed.items():
                before, drawn_before = baseline[measure]
                central, drawn = central - before, np.subtract(drawn, drawn_before, out=drawn)
                if measure == "death_rate":
                    central, drawn = central / before, np.divide(drawn, drawn_before, out=drawn)
                lower, upper = interval(drawn)
                bounds = np.minimum(lower, central), np.maximum(upper, central)
                found[name, measure].append(np.array([central, *bounds]))
    for (name, measure), slabs in found.items():
        ages, is_shown = AGES, np.full(len(years), True)
        if health and measure == "healthy_years":
            ages, is_shown = AGES[health.first_age :], years >= health.years[0]
        change, lower, upper = np.concatenate(slabs, axis=2)[:, :, is_shown][..., ages]
        yield grid_frame(
            {"sex": WITH_BOTH, "year": years[is_shown], "age": ages},
            change=change,
            change_lower=lower,
            change_upper=upper,
            population=mortality.observed.population,
            scenario=name,
            measure=measure,
        )


def _measures(rates: Array, shares: Array | None, share: Array) -> dict[str, tuple[Array, Array]]:
    """Each measure's point estimate, and its draws in single precision, which halves the time."""
    central = _tables(rates[:1], None if shares is None else shares[:1].astype(float), share)
    drawn = _tables(
        rates[1:].astype(np.float32),
        None if shares is None else shares[1:],
        share.astype(np.float32),
    )
    return {measure: (central[measure][0], drawn[measure]) for measure in central}


def _tables(rates: Array, shares: Array | None, female_share: Array) -> dict[str, Array]:
    rates = with_both(rates, female_share)
    surviving, lived = through_ages(rates)
    measures = {"death_rate": rates, "remaining_years": work_back(surviving, lived)}
    if shares is not None:
        lived *= with_both(1 - shares, female_share)
        measures["healthy_years"] = work_back(surviving, lived)
    return measures
