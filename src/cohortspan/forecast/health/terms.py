"""The terms of the prevalence model, each with the spread that is expected of it in log odds.

Those with a finite `trust` have their spread estimated. That is by marginal likelihood, which is to
say by how well each round was foreseen from the ones before it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit

from cohortspan.config.settings import Settings
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.life_table import AGES, OPEN_AGE
from cohortspan.forecast.steady_risks import steady_risks
from cohortspan.stats.base import Array
from cohortspan.stats.smoothing import Block, curvature_basis

Years = NDArray[np.int64]

# For a year smoked before 40 and a point of obesity: what odds ratios of about 1.7 and 2 imply,
# give or take a quarter. Cohorts mimic age and period, so the data alone cannot pin these down.
RISK_MEANS = np.array([0.025, 0.007])
ADULTHOOD = np.interp(AGES, [20, 40], [0, 1])
"""How much of a cohort's effect shows at each age."""
DRIFT_KEPT = 0.97
SPELL_KEPT = 0.8
"""The shares of the drift and of a spell that last from one year into the next."""
_COHORT_WIDTH = 6
_FIRM, _LOOSE = 10, 2
"""How many cases an expected spread counts as. The data soon overrule a loose one."""
CELL_NOISE = 0.01
"""How far a cell strays beyond its sampling error."""

MALE = np.array([[-0.5], [0.5]])
KNOTS = np.array([10, 30, 50, 70, 85])
"""A period moves the log odds at these ages, and in straight lines between them."""
MOVES = np.array(
    np.broadcast_arrays(*(np.interp(AGES, KNOTS, knot) for knot in np.eye(len(KNOTS))), MALE)
)
"""Over (move, sex, age). The last is the gap between the sexes."""
_LOCAL, _SEX = np.split(np.eye(len(MOVES)), [len(KNOTS)], axis=1)
_LEVEL = _LOCAL.sum(axis=1, keepdims=True)
_TILT = _LOCAL @ (KNOTS[:, None].clip(min=18) - 55) / 30

_LINE = np.column_stack([np.ones(len(AGES)), (AGES - 55) / 30])
# Surveys ask less about children under 5, and find less.
_UNDER_5 = expit(2 * (4.5 - AGES))[:, None]


@cache
def age_terms() -> tuple[Block, ...]:
    """Their columns are over (sex, age, column)."""
    curvature = curvature_basis(AGES + 0.5, 0, OPEN_AGE + 1, 5)
    return (
        Block(np.array([_LINE, _LINE]), 10),
        Block(np.array([_UNDER_5, _UNDER_5]), 1),
        Block(MALE[..., None] * _UNDER_5, 0.3),
        Block(np.array([curvature, curvature]), 0.05, _LOOSE),
        Block(MALE[..., None] * _LINE, 0.5),
        Block(MALE[..., None] * curvature, 0.02, _LOOSE),
    )


def cohort_terms(
    histories: pd.DataFrame, births: Years, surveyed: Array, last_year: int
) -> tuple[Block, ...]:
    """Smoking and obesity, and a smooth remainder. Their columns are over (sex, birth, column).

    The risks are scaled so that 1 is their expected effect, and centred on the cohorts `surveyed`.
    """
    risks = steady_risks(histories, histories, births, np.array([0]))[..., 0]
    risks = risks - np.average(risks, axis=-1, weights=surveyed + 1e-12)[..., None]
    knots = np.arange(births[0], last_year + 1, _COHORT_WIDTH)
    bumps = np.exp(-(((births[:, None] - knots) / _COHORT_WIDTH) ** 2) / 2) / np.pi**0.25
    return (
        Block(np.moveaxis(risks, 0, -1) * RISK_MEANS, 0.25),
        Block(np.array([bumps, bumps]), 0.05, _FIRM),
        Block(MALE[..., None] * bumps, 0.03, _LOOSE),
    )


@dataclass(frozen=True)
class PeriodTerm:
    """It has a coefficient for each column of its block and each of its `patterns`."""

    kind: Literal["drift", "spell", "shock", "step", "round"]
    patterns: Array
    """Over (move, pattern)."""
    block: Block
    """Its columns are over (year, column)."""


def period_terms(
    surveys: Surveys, years: Years, questionnaire: int, settings: Settings
) -> Iterator[PeriodTerm]:
    """Steps are measured from `questionnaire`. A single round has no terms."""
    cells = surveys.cells
    starts, firsts = np.unique(cells.first_year, return_index=True)
    if len(starts) == 1:
        return
    ends = cells.last_year.to_numpy()[firsts]
    rounds = ((starts <= years[:, None]) & (years[:, None] <= ends)).astype(float)

    ahead = years - ends.max()
    damped = DRIFT_KEPT * (1 - DRIFT_KEPT ** ahead.clip(min=0)) / (1 - DRIFT_KEPT)
    clock = (ahead.clip(max=0) + damped)[:, None]
    yield PeriodTerm("drift", _LEVEL, Block(clock, 0.015))
    yield PeriodTerm("drift", _TILT, Block(clock, 0.015))
    yield PeriodTerm("drift", _LOCAL, Block(clock, 0.003, _LOOSE))
    yield PeriodTerm("drift", _SEX, Block(clock, 0.002, _LOOSE))

    since = years[:, None] - years[ahead <= 0]
    fading = np.where(since >= 0, SPELL_KEPT ** since.clip(min=0), 0)
    fading[:, 0] /= np.sqrt(1 - SPELL_KEPT**2)
    yield PeriodTerm("spell", _LEVEL, Block(fading, 0.005, _FIRM))
    yield PeriodTerm("spell", _LOCAL, Block(fading, 0.01, _FIRM))

    shocked = rounds[:, surveys.is_shock(settings)[firsts]]
    for patterns, spread in ((_LEVEL, 0.2), (_LOCAL, 0.07), (_SEX, 0.03)):
        yield PeriodTerm("shock", patterns, Block(shocked, spread))

    asked = cells.questionnaire_year.to_numpy()[firsts]
    breaks, latest = np.unique(asked)[1:], np.searchsorted(starts, years, side="right") - 1
    steps = (asked[latest, None] >= breaks).astype(float) - (questionnaire >= breaks)
    yield PeriodTerm("step", _LEVEL, Block(steps, 0.5))
    yield PeriodTerm("step", _LOCAL, Block(steps, 0.1, _LOOSE))
    yield PeriodTerm("step", _SEX, Block(steps, 0.03, _LOOSE))

    # Until its record says otherwise, a round strays by its sampling error over again.
    share = cells.prevalence.to_numpy()
    precision = cells.information.to_numpy() @ (share * (1 - share)) / len(starts)
    spread = np.sqrt(1 / max(precision, 100) + CELL_NOISE**2)
    yield PeriodTerm("round", _LEVEL, Block(rounds, spread, _FIRM))


def question_changes(cells: pd.DataFrame, weights: Array, questionnaire: int) -> Block:
    """A step at the age from which another questionnaire asked a different question."""
    asked = cells.questionnaire_year.to_numpy()
    ages = np.where(asked == questionnaire, np.nan, cells.question_changes_at_age)
    share = np.sum(weights * (ages[:, None] <= AGES), axis=1)
    return Block(share[:, None] * (asked[:, None] == np.unique(asked[share > 0])), 0.5)
