"""The hazards of quitting that carry each cohort's history to the surveys' shares of smokers."""

from __future__ import annotations

import numpy as np
import pandas as pd

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.risks.lexis_grid import (
    Curve,
    age_weights,
    cohort_death_rates,
    straight_basis,
    survey_years,
)
from cohortspan.forecast.risks.relative_risks import RelativeRisks
from cohortspan.forecast.risks.smoking_course import HISTORY_AGE, SmokingTerms, follow_smoking
from cohortspan.stats.base import Array

SHARES = ("current_smoker_share", "former_smoker_share")
REFERENCE_SURVEY = "NHIS"
_AGE_KNOTS = np.array([20.0, 30, 45, 60, 75])
_YEARS_BEFORE_LAST = np.array([60.0, 35, 20, 10, 0])
_COHORT_AGES = np.array([85.0, 65, 45, 25])
_PARTS = np.cumsum([len(_AGE_KNOTS), len(_YEARS_BEFORE_LAST), len(_COHORT_AGES)])
_OLDEST_FITTED = 90
_COHORT_STEP = 7
_LOWEST_HAZARD = 1e-4
_MISFIT, _OTHER_SURVEYS_MISFIT = 0.005, 0.03
"""How far the model may miss even a huge sample, on the scale of `_angle`."""
_ITERATIONS, _TOLERANCE, _NUDGE = 12, 0.02, 1e-4


def rate_patterns(rates: pd.DataFrame) -> tuple[Curve, Curve] | None:
    """The hazard of starting and the log hazard of quitting by age, over a table's cohorts.

    The user's table comes first. CISNET's comes last, so that loading it changes no pattern.
    """
    for source in ("user_table", "survey_recall", "cisnet"):
        rows = rates[(rates.source == source) & (rates.age < HISTORY_AGE)]
        means = rows.groupby(["sex", "age"])[["initiation_rate", "cessation_rate"]].mean()
        if len(means) < len(SEXES) * HISTORY_AGE:
            continue
        starting, quitting = -np.log1p(-means.to_numpy().T.clip(max=0.99)).reshape(2, 2, -1)
        if starting.any(axis=1).all():
            # People recall quitting at round ages, so five years are taken together.
            by_group = quitting.reshape(2, -1, 5).mean(axis=-1).clip(min=_LOWEST_HAZARD)
            ages = np.arange(float(HISTORY_AGE))
            return Curve(ages, starting), Curve(ages[2::5], np.log(by_group))
    return None


def fit_smoking(
    years_smoked: Curve,
    patterns: tuple[Curve, Curve],
    surveys: pd.DataFrame,
    risks: RelativeRisks,
    observed: DeathRates,
    settings: Settings,
) -> SmokingTerms:
    """Least squares through the projection itself. Without surveys, the patterns stand as given.

    Quitting stays at its last fitted level. Surveys other than NHIS get a level of their own.
    """
    starting, quitting = patterns
    last_year = surveys.last_year.max() if len(surveys) else observed.years[-1]
    ages = np.union1d(quitting.positions, _AGE_KNOTS)

    def terms(parameters: Array) -> SmokingTerms:
        by_age, by_year, by_cohort, _ = np.split(parameters, _PARTS, axis=-1)
        log_by_age = quitting.at(ages) + Curve(_AGE_KNOTS, by_age).at(ages)
        return SmokingTerms(
            years_smoked,
            Curve(last_year - _COHORT_AGES, by_cohort),
            starting,
            Curve(ages, log_by_age),
            Curve(last_year - _YEARS_BEFORE_LAST, by_year),
        )

    prior = _prior_precision()
    parameters = np.zeros((len(SEXES), len(prior)))
    if surveys.empty:
        return terms(parameters)
    cells = _Cells(surveys, risks, observed, settings)
    nudges = _NUDGE * np.eye(len(prior) + 1, len(prior), -1)[:, None]
    for _ in range(_ITERATIONS):
        trials = parameters + nudges
        residuals = cells.residuals(terms(trials), trials[..., -len(SHARES) :])
        steps = np.array([_step(r, p, prior) for r, p in zip(residuals, parameters, strict=True)])
        parameters += steps / max(1, np.abs(steps).max())
        if np.abs(steps).max() < _TOLERANCE:
            break
    return terms(parameters)


def _prior_precision() -> Array:
    """Each divisor is a standard deviation in logs, before any survey is seen."""
    by_age, by_year, by_cohort, by_survey = np.split(np.eye(_PARTS[-1] + len(SHARES)), _PARTS)
    root = np.concatenate(
        [
            by_age[:1] / 1.0,
            np.diff(by_age, axis=0) / 0.5,
            np.diff(by_year, axis=0) / 0.25,
            by_year[-1:] / 0.25,
            by_cohort / 0.05,
            by_survey / 0.25,
        ]
    )
    return root.T @ root


def _step(residuals: Array, parameters: Array, prior: Array) -> Array:
    """Gauss and Newton's, from residuals at the parameters and after nudging each in turn."""
    slopes = (residuals[1:] - residuals[0]) / _NUDGE
    return -np.linalg.solve(slopes @ slopes.T + prior, slopes @ residuals[0] + prior @ parameters)


def _angle(shares: Array) -> Array:
    """The scale on which a share's sampling variance is a quarter over the sample's size."""
    return np.arcsin(np.sqrt(shares.clip(0, 1)))


class _Cells:
    """The surveys' age groups, as weighted means over a coarse grid of cohorts."""

    def __init__(
        self, surveys: pd.DataFrame, risks: RelativeRisks, observed: DeathRates, settings: Settings
    ) -> None:
        ages, years = AGES[: _OLDEST_FITTED + 1], survey_years(surveys)
        first, last = int(years.min()) - _OLDEST_FITTED, int(years.max()) - 15
        self.born = np.arange(first, last + _COHORT_STEP, _COHORT_STEP)
        weights = age_weights(surveys, observed)
        weights[:, _OLDEST_FITTED] += weights[:, len(ages) :].sum(axis=1)
        by_cohort = (
            straight_basis(years[:, None] - ages, self.born.astype(float)) * weights[:, ages, None]
        )
        self.means = by_cohort.transpose(2, 1, 0).reshape(-1, len(surveys))
        self.death_rates = cohort_death_rates(observed, self.born, settings)[..., ages]
        self.excess = np.expm1(risks.logs[0, :, None, : len(ages)])
        self.of_sex = [(surveys.sex == sex).to_numpy() for sex in SEXES]
        is_reference = (surveys.source == REFERENCE_SURVEY).to_numpy()
        self.has_own_level = ~is_reference & is_reference.any()
        self.seen = _angle(surveys[list(SHARES)].to_numpy(float).T)
        misfit = np.where(self.has_own_level, _OTHER_SURVEYS_MISFIT, _MISFIT)
        self.errors = np.sqrt(0.25 / surveys.effective_sample_size.to_numpy(float) + misfit**2)

    def residuals(self, terms: SmokingTerms, log_levels: Array) -> list[Array]:
        """For each sex, standardised, over (trial, share and group)."""
        starting, quitting = (one[..., : _OLDEST_FITTED + 1] for one in terms.hazards(self.born))
        course = follow_smoking(starting, quitting, self.excess, self.death_rates)
        shares = np.stack([course.current, course.former], axis=2)
        means = shares.reshape(*shares.shape[:3], -1) @ self.means
        means *= np.exp(log_levels[..., None] * self.has_own_level)
        misses = (_angle(means) - self.seen) / self.errors
        by_sex = (misses[:, sex][..., own] for sex, own in enumerate(self.of_sex))
        return [np.concatenate(own.swapaxes(0, 1), axis=-1) for own in by_sex]
