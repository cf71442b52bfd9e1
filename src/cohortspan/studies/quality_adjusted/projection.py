"""Life expectancy at 18, plain and quality-adjusted, as the groups' shares change.

Arrays begin with the draw, and the first draw is the estimate itself. Every scenario and variant
uses the same draws.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import DeathRates, random_stream
from cohortspan.forecast.life_table import person_years
from cohortspan.forecast.paths import draw_paths
from cohortspan.stats.base import Array
from cohortspan.studies.base import path_count
from cohortspan.studies.quality_adjusted.groups import (
    AGE_STARTS,
    AGES,
    GROUP_OF_AGE,
    GROUPS,
    HAZARD_BANDS,
    SMOKING,
    by_group,
)
from cohortspan.studies.scaled_rates import means_over_years_lived, scaled_expectancy

DECREMENTS = ["current_smoker", *BMI_CLASSES[1:]]
_BIRTHS_BY_SEX = np.array([[1.0], [1.05]])


def both_sexes_rates(death_rates: DeathRates, year: int) -> Array:
    """Rates from 18 in a life table whose births are 105 boys to 100 girls."""
    rates = death_rates.rates[:, np.flatnonzero(death_rates.years == year)[0]]
    lived = _BIRTHS_BY_SEX * person_years(rates)[1]
    return np.average(rates, axis=0, weights=lived)[AGES]


def hazard_draws(ratios: pd.DataFrame, settings: Settings) -> Array:
    """One variant's hazard ratios, over (draw, age group, smoking, BMI)."""
    bands = []
    for from_age in HAZARD_BANDS:
        rows = ratios[ratios.from_age == from_age]
        variances = np.nan_to_num(by_group(rows, "log_standard_error")) ** 2
        shared = np.nan_to_num(by_group(rows, "covariance")).clip(0, variances)
        covariance = np.sqrt(np.outer(shared, shared)) + np.diag(variances - shared)
        rng = random_stream(settings, "smoking_bmi_hazards", from_age)
        errors = draw_paths(np.zeros(len(GROUPS)), covariance, path_count(settings), rng)
        bands.append(by_group(rows, "hazard_ratio") * np.exp(errors))
    by_age = np.stack(bands, axis=1)[:, np.digitize(AGE_STARTS, HAZARD_BANDS[1:])]
    return by_age.reshape(*by_age.shape[:2], len(SMOKING), len(BMI_CLASSES))


def decrement_draws(utilities: pd.DataFrame, settings: Settings) -> Array:
    """Each group's loss of utility, over (draw, 1, smoking, BMI). Former smokers lose none."""
    rows = utilities[utilities.term.isin(DECREMENTS)].set_index("term").loc[DECREMENTS]
    covariance = np.diag(np.nan_to_num(rows.standard_error.to_numpy(float)) ** 2)
    rng = random_stream(settings, "utilities")
    draws = draw_paths(rows.value.to_numpy(float), covariance, path_count(settings), rng)
    smoking = draws[:, :1] * (np.array(SMOKING) == "current")
    bmi = np.insert(draws[:, 1:], 0, 0, axis=1)
    return (smoking[:, :, None] + bmi[:, None, :])[:, None]


def mean_utilities(utilities: pd.DataFrame, death_rates: Array) -> Array:
    """The norm in each age group, weighted by the years lived at each age."""
    norms = utilities[utilities.term == "mean_utility"].sort_values("age")
    by_age = np.interp(AGES, norms.age, norms.value)
    return means_over_years_lived(by_age, death_rates, GROUP_OF_AGE)


@dataclass(frozen=True)
class LifeTable:
    """The base year's life table, whose rates and utilities are means over the 16 groups."""

    death_rates: Array
    mean_utility: Array
    shares: Array
    hazard_ratios: Array
    decrements: Array

    def expectancies(self, smoking: Array, bmi: Array) -> Array:
        """Over (draw, plain or quality-adjusted, year), after the shares are reweighted.

        The multipliers run over (draw, age group, category, year). Either may have just one year.
        """
        # Draws run along the last axis here, where numpy's loops are longest.
        smoking, bmi = (np.ascontiguousarray(np.moveaxis(v, 0, -1)) for v in (smoking, bmi))
        if smoking.shape[2] == 1:
            by_bmi = np.einsum("kasbd,asd->kabd", self._amounts, smoking[:, :, 0])
            people, hazard, decrement = np.einsum("kabd,abyd->kayd", by_bmi, bmi)
        else:
            by_smoking = np.einsum("kasbd,abyd->kasyd", self._amounts, bmi)
            people, hazard, decrement = np.einsum("kasyd,asyd->kayd", by_smoking, smoking)
        _, hazard_then, decrement_then = self._amounts.sum(axis=(2, 3))[:, :, None]
        ratios = hazard / people / hazard_then
        weights = np.ones((len(ratios), 2, *ratios.shape[1:]))
        quality = self.mean_utility[:, None, None] - (decrement / people - decrement_then)
        quality.clip(0, 1, out=weights[:, 1])
        by_group = np.moveaxis(ratios, 0, -1), np.moveaxis(weights, 0, -1)
        lived = scaled_expectancy(self.death_rates, by_group[0], GROUP_OF_AGE, by_group[1])
        return np.moveaxis(lived, -1, 0)

    @cached_property
    def _amounts(self) -> Array:
        """Over (people or hazard or decrement, age group, smoking, BMI, draw)."""
        values = (1, self.hazard_ratios, self.decrements)
        return np.array([np.moveaxis(self.shares * value, 0, -1) for value in values])
