"""The distribution of BMI in each cohort at each age, and its fit to the surveys.

Log BMI is logistic: the log odds of lying above any BMI fall in a straight line with its log.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.forecast.base import SEXES, DeathRates
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.risks.lexis_grid import (
    Curve,
    age_weights,
    calendar_years,
    straight_basis,
    survey_years,
)
from cohortspan.stats.base import Array

OBESE_BMI = 30.0
CLASS_CUTS = np.array([25.0, OBESE_BMI, 35.0])
CLASS_SHARES = [f"{name}_share" for name in BMI_CLASSES]
_AGE_KNOTS = np.array([18.0, 25, 32, 40, 50, 60, 70, 80, 90])
_SLOPE_KNOTS = np.array([20.0, 50, 85])
_SLOPE_YEARS = 15
_MISFIT, _HISTORY_ERROR = 0.05, 0.05
"""In log odds: how far the surface may miss even a huge sample, and a cohort's history."""
_AGE_BEND, _COHORT_SPREAD, _YEAR_STEP = 0.15, 0.1, 0.15
"""Standard deviations before any survey is seen. Obesity has risen at all ages together, so years
may wander, while a cohort is expected to lie near its neighbours."""


@dataclass(frozen=True)
class BmiTerms:
    """The three terms that add up to the log odds of obesity, and the spread of BMI."""

    obesity_at_40: Curve
    """The cohort histories that the terms were fitted to, by birth year."""
    log_odds_by_age: Curve
    log_odds_by_cohort: Curve
    log_odds_by_year: Curve
    steepness_by_age: Curve
    """The fall in the log odds of lying above a BMI, for each unit of its log."""

    def log_odds(self, birth_years: ArrayLike) -> Array:
        """Of obesity among the living, over (sex, birth year, age)."""
        return (
            self.log_odds_by_age.at(AGES)[:, None]
            + self.log_odds_by_cohort.at(birth_years)[..., None]
            + self.log_odds_by_year.at(calendar_years(birth_years))
        )

    def shares_above_cuts(self, birth_years: ArrayLike) -> Array:
        """Over (cut, sex, birth year, age)."""
        falls = np.multiply.outer(np.log(CLASS_CUTS / OBESE_BMI), self.steepness_by_age.at(AGES))
        return logistic(self.log_odds(birth_years) - falls[:, :, None])


def logistic(log_odds: Array) -> Array:
    """scipy's is as good, but importing it would take a tenth of the scenario command's time."""
    return 0.5 + 0.5 * np.tanh(log_odds / 2)


def log_odds_of(shares: Array) -> Array:
    inside = shares.clip(1e-6, 1 - 1e-6)
    return np.log(inside / (1 - inside))


def class_shares(above_cuts: Array) -> Array:
    """From the shares above each cut to those in each class, on the first axis."""
    return -np.diff(above_cuts, axis=0, prepend=1, append=0)


def fit_bmi(obesity_at_40: Curve, surveys: pd.DataFrame, observed: DeathRates) -> BmiTerms | None:
    """Penalised least squares on the surveys and on each cohort's obesity at 40.

    After the last survey, the histories alone set the term for years, and so the whole forecast.
    It is None unless each sex was measured in three age groups.
    """
    by_sex = [surveys[surveys.sex == sex] for sex in SEXES]
    if min(rows.age_start.nunique() for rows in by_sex) < len(_SLOPE_KNOTS):
        return None
    knots = (_AGE_KNOTS, obesity_at_40.positions, obesity_at_40.positions + 40)
    fits = []
    for rows, history in zip(by_sex, obesity_at_40.values, strict=True):
        ages = age_weights(rows, observed) @ AGES
        log_odds, precision = _seen_log_odds(rows)
        terms = _surface(knots, ages, survey_years(rows), log_odds[1], precision, history)
        recent = precision * (survey_years(rows) > survey_years(rows).max() - _SLOPE_YEARS)
        fits.append([*terms, _steepness(ages, log_odds, recent)])
    by_term = zip((*knots, _SLOPE_KNOTS), zip(*fits, strict=True), strict=True)
    return BmiTerms(obesity_at_40, *(Curve(own, np.array(values)) for own, values in by_term))


def _seen_log_odds(rows: pd.DataFrame) -> tuple[Array, Array]:
    """Of lying above each cut, over (cut, group), and each group's precision."""
    size = rows.effective_sample_size.to_numpy(float)
    shares = rows[CLASS_SHARES].to_numpy(float).T
    above = 1 - np.cumsum(shares / shares.sum(axis=0), axis=0)[:-1]
    # Half a person on each side keeps an empty class finite. The weights ignore a group's own
    # share, or groups that are low by chance would count for less.
    obesity = np.average(above[1], weights=size).clip(0.02, 0.98)
    variance = 1 / (size * obesity * (1 - obesity)) + _MISFIT**2
    return log_odds_of((above * size + 0.5) / (size + 1)), 1 / variance


def _surface(
    knots: tuple[Array, ...],
    ages: Array,
    years: Array,
    log_odds: Array,
    precision: Array,
    obesity_at_40: Array,
) -> list[Array]:
    def basis(age: Array, year: Array) -> Array:
        places = (age, year - age, year)
        return np.hstack([straight_basis(at, own) for at, own in zip(places, knots, strict=True)])

    cohorts, ends = knots[1], np.cumsum([len(own) for own in knots])
    by_age, by_cohort, by_year = np.split(np.eye(ends[-1]), ends[:-1])
    penalties = np.concatenate(
        [
            np.diff(by_age, 2, axis=0) / _AGE_BEND,
            by_cohort / _COHORT_SPREAD,
            np.diff(by_year, axis=0) / _YEAR_STEP,
            by_age[_AGE_KNOTS == 40],
        ]
    )
    root = np.sqrt(precision)
    at_40 = basis(np.full(len(cohorts), 40.0), cohorts + 40)
    covariates = [basis(ages, years) * root[:, None], at_40 / _HISTORY_ERROR, penalties]
    targets = [log_odds * root, log_odds_of(obesity_at_40) / _HISTORY_ERROR, 0 * penalties[:, 0]]
    solution = np.linalg.lstsq(np.concatenate(covariates), np.concatenate(targets))[0]
    return np.split(solution, ends[:-1])


def _steepness(ages: Array, log_odds: Array, precision: Array) -> Array:
    seen = (log_odds[0] - log_odds[-1]) / np.log(CLASS_CUTS[-1] / CLASS_CUTS[0])
    mean, weighted = np.average(seen, weights=precision), straight_basis(ages, _SLOPE_KNOTS).T
    # A knot that no group is near takes the mean.
    information = (weighted * precision) @ weighted.T + np.eye(len(_SLOPE_KNOTS))
    return (mean + np.linalg.solve(information, (weighted * precision) @ (seen - mean))).clip(min=1)
