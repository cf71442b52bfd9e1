"""BMI at 25 by birth cohort, among those still alive (the paper's section C.2 and appendix B)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cohortspan.stats.base import Array
from cohortspan.studies.obesity import terms
from cohortspan.studies.obesity.inputs import IS_FEMALE, MID_AGES, Regression, Survey, normalised
from cohortspan.studies.obesity.markov import log_time_trend

RECALL_AGES = np.arange(27, 85, 5)
_FIRST_TREND_BIRTH_YEAR = 1960
_SURVEYS_POOLED = 2
_MEASURED_FLAT_BEFORE = 1967.5
_TO_THREE_CLASSES = np.eye(3)[[0, 1, 2, 2]]


def has_trend(surveys: Sequence[Survey]) -> bool:
    """Whether the surveys reach at least three age groups of the cohorts that set the trend."""
    return bool(surveys) and _birth_years(surveys[-1])[2] >= _FIRST_TREND_BIRTH_YEAR


def recalled_cohorts(surveys: Sequence[Survey], survival: Array, birth_years: np.ndarray) -> Array:
    """Shares at 25 before any deaths, over (draw, sex, birth year, class).

    Cohorts that the last two surveys reached are as they recalled. Later ones follow the trend.
    """
    at_25 = [
        normalised(survey.at(RECALL_AGES) @ _TO_THREE_CLASSES / survival[:, :, RECALL_AGES - 25])
        for survey in surveys
    ]
    born = np.concatenate([_birth_years(survey) for survey in surveys])
    recent = born >= _FIRST_TREND_BIRTH_YEAR
    points = np.concatenate(at_25, axis=2)[:, :, recent]
    trend = log_time_trend(born[recent] + 25, points, np.ones(recent.sum()))

    pooled = []
    for survey, shares in list(zip(surveys, at_25, strict=True))[-_SURVEYS_POOLED:]:
        seen = _birth_years(survey)[::-1]
        later = np.arange(seen[-1] + 5, birth_years[-1] + 5, 5)
        knots = np.concatenate([seen, later])
        between = np.array([np.interp(birth_years, knots, unit) for unit in np.eye(len(knots))]).T
        pooled.append(between @ np.concatenate([shares[:, :, ::-1], trend(later + 25)], axis=2))
    return np.mean(pooled, axis=0)


def measured_cohorts(model: Regression, birth_years: np.ndarray) -> Array:
    """As `recalled_cohorts`, from the trend in BMI measured at ages 20-29."""
    when = np.maximum(birth_years + 25, _MEASURED_FLAT_BEFORE) - terms.MEASURED_TREND_ORIGIN
    values = {"intercept": 1, "female": IS_FEMALE[:, None], "log_time": np.log(when)}
    covariates = terms.design_matrix(terms.TREND_TERMS, values)
    overweight, obese = (
        np.tensordot(model.of([f"{name}/{t}" for t in terms.TREND_TERMS]), covariates, (1, -1))
        for name in terms.CLASSES_AT_25[1:]
    )
    return np.stack([1 - overweight - obese, overweight, obese], axis=-1)


def birth_years_of(years: np.ndarray) -> Array:
    """The middle birth years of the age groups in any of these consecutive years."""
    return np.arange(years[0] - MID_AGES[-1], years[-1] - MID_AGES[0] + 1) - 0.5


def among_survivors(
    cohorts: Array, survival: Array, years: np.ndarray, last_change: int | None = None
) -> Array:
    """Shares over (draw, sex, year, age, class), from `cohorts` born in `birth_years_of(years)`.

    Those who turn 25 after `last_change` are like those who did then.
    """
    born = years[:, None] - MID_AGES
    if last_change is not None:
        born = np.minimum(born, last_change - 25)
    index = born - (years[0] - MID_AGES[-1])
    at_25 = np.take(cohorts.T, index.T, axis=1).T
    at_25 *= np.asfortranarray(survival[:, :, None, MID_AGES - 25])
    return normalised(at_25)


def _birth_years(survey: Survey) -> Array:
    return survey.middle - RECALL_AGES - 0.5
