"""A scenario as multipliers on the baseline's shares of each smoking status and BMI class.

The trends of this analysis know nothing of starting, quitting or moving between classes. So the
models that do give the proportion of change, and the shares keep their own level.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES, Scenario
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import BASELINE
from cohortspan.forecast.cohort_histories import BIRTH_YEARS, by_birth_year
from cohortspan.stats.base import Array
from cohortspan.studies.base import MAIN
from cohortspan.studies.quality_adjusted.groups import (
    AGE_STARTS,
    AGES,
    GROUP_OF_AGE,
    MEAN_AGES,
    SMOKING,
)
from cohortspan.studies.scenario_histories import (
    Baseline,
    SmokingRates,
    path_log_odds,
    ratio,
)

_LAST_AGE = 84
_LONG_AGO = 10


@dataclass(frozen=True)
class Departure:
    """Multipliers over (age group, category, year), and the year in which BMI's trend stops."""

    smoking: Array
    bmi: Array
    plateau_year: float = np.inf

    @classmethod
    def none(cls, years: np.ndarray) -> Departure:
        smoking, bmi = (
            np.ones((len(AGE_STARTS), len(of), len(years))) for of in (SMOKING, BMI_CLASSES)
        )
        return cls(smoking, bmi)


@dataclass(frozen=True)
class Scenarios:
    baselines: dict[str, Baseline]
    forecast_cohorts: pd.DataFrame
    settings: Settings

    def departures(self, population: str, years: np.ndarray, shares: Array) -> dict[str, Departure]:
        """Of the scenarios that can be run. `shares` is over (year, age group, smoking, BMI)."""
        own = self.forecast_cohorts[self.forecast_cohorts.population == population]
        cohorts = dict(list(own.groupby("scenario")))
        departures = {}
        for name in sorted(set(cohorts) - {BASELINE}):
            scenario, baseline = self.settings.scenarios[name], self.baselines[population]
            paths, unchanged = (cohorts[name], cohorts[BASELINE]), Departure.none(years)
            smoking, bmi = unchanged.smoking, unchanged.bmi
            if scenario.changes_smoking_rates and baseline.smoking:
                smoking = from_smoking_rates(baseline.smoking, scenario, years)
            elif scenario.cohort_paths.years_smoked_before_40:
                smoking = from_smoking_path(*paths, years, shares[:, :, 0].sum(axis=-1))
            if scenario.bmi_transitions and scenario.bmi_transitions.from_year < years[-1]:
                bmi = _from_transitions(baseline, scenario, years)
            elif scenario.cohort_paths.obesity_at_40:
                odds = np.exp(path_log_odds(*paths, years, MEAN_AGES).mean(axis=0))
                bmi[:, BMI_CLASSES.index("obese_1") :] = odds.T[:, None]
            plateau = scenario.obesity_plateau
            departures[name] = Departure(smoking, bmi, plateau.from_year if plateau else np.inf)
        return departures


def from_smoking_rates(rates: SmokingRates, scenario: Scenario, years: np.ndarray) -> Array:
    for_life = rates.continued_to(_LAST_AGE)
    ages = AGES[AGES <= _LAST_AGE]
    cohort = (years - ages[:, None] - BIRTH_YEARS[0]).clip(0, len(BIRTH_YEARS) - 1)

    def statuses(course: Scenario) -> Array:
        ever, current = (shares.mean(axis=0) for shares in for_life.prevalence(course))
        former = ever - current
        long_ago = np.pad(former[:, :-_LONG_AGO], ((0, 0), (_LONG_AGO, 0)))
        by_cohort = np.stack([1 - ever, long_ago, former - long_ago, current]).clip(min=0)
        by_age = by_cohort[:, cohort, ages[:, None]].swapaxes(0, 1)
        return np.add.reduceat(by_age, np.searchsorted(GROUP_OF_AGE, np.unique(GROUP_OF_AGE)))

    return ratio(statuses(scenario), statuses(Scenario()))


def from_smoking_path(
    changed: pd.DataFrame, baseline: pd.DataFrame, years: np.ndarray, never_share: Array
) -> Array:
    """The share who ever smoked moves in proportion to the cohort's years smoked before 40."""
    born = years[:, None] - MEAN_AGES
    new, old = (
        by_birth_year(cohorts, "years_smoked_before_40", born).mean(axis=0)
        for cohorts in (changed, baseline)
    )
    ever = np.minimum(ratio(new, old), 1 / (1 - never_share))
    never = 1 + (1 - ever) * (1 - never_share) / never_share
    return np.stack([never.clip(min=0), ever, ever, ever]).transpose(2, 0, 1)


def _from_transitions(baseline: Baseline, scenario: Scenario, years: np.ndarray) -> Array:
    """The BMI projection starts at 25, so ages 18-24 are as at baseline."""
    assert scenario.bmi_transitions
    outlook = baseline.outlook(scenario.bmi_transitions.from_year, years[-1])
    changed, unchanged = (
        course.current[0].mean(axis=0)
        for course in (outlook.course(MAIN, scenario), outlook.baseline)
    )
    from_25 = ratio(changed, unchanged)[np.maximum(years - outlook.base_year, 0)]
    return np.insert(from_25, 0, 1, axis=1).transpose(1, 2, 0)
