"""Current BMI, projected by ten-year transitions among the survivors (the paper's section C.1)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from scipy.special import expit

from cohortspan.config.scenario_keys import BMI_CLASSES, TransitionShift
from cohortspan.stats.base import Array
from cohortspan.stats.ordered_logit import level_probabilities
from cohortspan.studies.obesity import terms
from cohortspan.studies.obesity.inputs import IS_FEMALE, MID_AGES, Regression, Survey, normalised

STEP_YEARS = 10
ENTERING_AGES, CONTINUING_AGES = MID_AGES[:2], MID_AGES[:-2]
TREND_ORIGIN = 1970
_LEVELS = np.arange(len(BMI_CLASSES))


def transition_log_odds(model: Regression, ages: Any, female: np.ndarray = IS_FEMALE) -> Array:
    """Of ending at or below each class, over (draw, sex, starting age, starting class, cut)."""
    values = terms.variables(np.asarray(ages)[:, None], female[:, None, None], _LEVELS)
    predictor = model.predict(values, terms.TRANSITION_SLOPES)
    return model.of(terms.CUTPOINTS)[:, None, None, None] - predictor[..., None]


def survival_from_25(model: Regression, level_count: int) -> Array:
    """Survival from 25 to each age up to 95, over (draw, sex, age - 25, class)."""
    levels = np.arange(level_count)
    values = terms.variables(np.arange(25, 95)[:, None], IS_FEMALE[:, None, None], levels, levels)
    through_year = expit(-model.predict(values)) ** 12
    return np.cumprod(np.insert(through_year, 0, 1, axis=2), axis=2)


class Decade:
    """Takes shares at ages 25-74, over (draw, sex, age, class), to those at 35-84 ten years on."""

    def __init__(self, transitions: Regression, survival: Regression) -> None:
        self.log_odds = np.asfortranarray(transition_log_odds(transitions, CONTINUING_AGES))
        self.probabilities = np.asfortranarray(level_probabilities(self.log_odds))
        alive, start = survival_from_25(survival, len(_LEVELS)), CONTINUING_AGES - 25
        self.survival = np.asfortranarray(alive[:, :, start + STEP_YEARS] / alive[:, :, start])

    def shifted(self, shift: TransitionShift, share_of_decade: float) -> Array:
        moved = level_probabilities(self.log_odds - share_of_decade * np.log(shift.odds_ratio))
        reached = shift.share_affected * np.isin(BMI_CLASSES, shift.classes)
        return self.probabilities + reached[:, None] * (moved - self.probabilities)

    def advance(self, shares: Array, probabilities: Array | None = None) -> Array:
        matrices = self.probabilities if probabilities is None else probabilities
        survivors = normalised(np.multiply(shares, self.survival, order="F"))
        return np.einsum("...i,...ij->...j", survivors, matrices, order="F")


def log_time_trend(times: Array, shares: Array, weights: Array) -> Callable[[Any], Array]:
    """Shares over (draw, point, class) regressed on log years since 1970, as a function of time.

    Predictions add up to 1, but one that is far from the data can be negative.
    """

    def covariates(when: Any) -> Array:
        return np.column_stack([np.ones(len(when)), np.log(np.asarray(when) - TREND_ORIGIN)])

    root = np.sqrt(weights)
    coefficients = (np.linalg.pinv(covariates(times) * root[:, None]) * root) @ shares
    return lambda when: covariates(when) @ coefficients


def entering_trend(surveys: Sequence[Survey], years: np.ndarray) -> Array:
    """Shares at ages 25-34, over (draw, sex, year, class), from the surveys' trend."""
    times = np.array([survey.middle for survey in surveys])
    shares = np.stack([survey.at(ENTERING_AGES).mean(axis=2) for survey in surveys], axis=2)
    return log_time_trend(times, shares, np.ones(len(times)))(years)


def project_current(
    start: Array,
    decade: Decade,
    entering: Array | None,
    years: np.ndarray,
    shift: TransitionShift | None = None,
) -> Array:
    """Shares over (draw, sex, year, age, class), for consecutive years from the base year.

    `entering` holds ages 25-34 ten or more years on; without it they stay as at the start. Each
    year follows from the one ten before. Those of the first decade lie between its two ends.
    """

    @cache
    def probabilities(share_of_decade: float) -> Array | None:
        return decade.shifted(shift, share_of_decade) if shift and share_of_decade > 0 else None

    young = len(ENTERING_AGES)
    shares = np.empty((*start.shape[:2], len(years), *start.shape[2:]), order="F")
    states = np.moveaxis(shares, 2, 0)
    states[0] = start
    for elapsed in range(1, len(years)):
        origin = max(elapsed - STEP_YEARS, 0)
        span, before, after = elapsed - origin, states[origin], states[elapsed]
        years_shifted = min(years[elapsed] - shift.from_year, span) if shift else 0
        after[:, :, young:] = decade.advance(
            before[:, :, :-young], probabilities(years_shifted / span)
        )
        after[:, :, :young] = (
            before[:, :, :young] if entering is None else entering[:, :, origin, None]
        )
        if span < STEP_YEARS:
            after[:] = before + span / STEP_YEARS * (after - before)
    return shares
