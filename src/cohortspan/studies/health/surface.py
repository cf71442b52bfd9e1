"""Survey prevalence smoothed over age, time and cohort, on one questionnaire's level."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit

from cohortspan.forecast.base import SEXES
from cohortspan.forecast.paths import draw_paths
from cohortspan.stats.base import Array, Fit
from cohortspan.stats.smoothing import Block, curvature_basis, fit_penalised_logit

_FLAT = 10.0
_KNOT_YEARS = 5.0


@dataclass(frozen=True)
class _Terms:
    """The smooth part of the logit, between these exact ages and times."""

    ages: tuple[float, float]
    times: tuple[float, float]
    has_trend: bool

    def blocks(self, age: Array, time: Array) -> list[Block]:
        decades_old, decades_on = (age - np.mean(self.ages)) / 10, (time - np.mean(self.times)) / 10
        blocks = [
            Block(np.column_stack([np.ones_like(age), decades_old]), _FLAT),
            Block(curvature_basis(age, *self.ages, _KNOT_YEARS), 0.02, is_estimated=True),
        ]
        if not self.has_trend:
            return blocks
        births = (self.times[0] - self.ages[1], self.times[1] - self.ages[0])
        by_time = curvature_basis(time, *self.times, _KNOT_YEARS)
        by_age = curvature_basis(age, *self.ages, 2 * _KNOT_YEARS)
        # Floors on the spreads keep a curve that came out straight from being taken as certain.
        return [
            *blocks,
            Block(decades_on[:, None], _FLAT),
            Block((decades_on * decades_old)[:, None], 0.2),
            Block(by_time, 0.02, is_estimated=True),
            Block(curvature_basis(time - age, *births, _KNOT_YEARS), 0.01, is_estimated=True),
            Block(by_time * decades_old[:, None], 0.005, is_estimated=True),
            Block(by_age * decades_on[:, None], 0.005, is_estimated=True),
        ]


@dataclass(frozen=True)
class Surface:
    terms: _Terms
    fits: tuple[Fit, ...]
    coefficients: Array
    """Of the smooth terms, over (sex, path, term)."""

    @classmethod
    def fit(cls, cells: pd.DataFrame) -> Surface:
        """From one measure's rows of `health_cells`."""
        terms = _Terms(
            (cells.mean_age.min(), cells.mean_age.max()),
            (cells.first_year.min(), cells.last_year.max() + 1),
            has_trend=cells.first_year.nunique() > 1,
        )
        fits = tuple(_fit_one_sex(terms, cells[cells.sex == sex]) for sex in SEXES)
        return cls(terms, fits, np.array([[fit.coefficients] for fit in fits]))

    def simulate(self, count: int, rng: np.random.Generator) -> Surface:
        """The same surface, followed by `count` draws of its sampling error."""
        drawn = [draw_paths(fit.coefficients, fit.covariance, count, rng) for fit in self.fits]
        return replace(self, coefficients=np.array(drawn))

    def at(self, times: Array | NDArray[np.int64], ages: Array | NDArray[np.int64]) -> Array:
        """Prevalence over (path, sex, time, exact age). 1 January 2000 is time 2000."""
        time, age = (axis.ravel().astype(float) for axis in np.meshgrid(times, ages, indexing="ij"))
        design = np.hstack([block.columns for block in self.terms.blocks(age, time)])
        logits = np.moveaxis(self.coefficients, 0, 1).reshape(-1, design.shape[1]) @ design.T
        return expit(logits, out=logits).reshape(-1, len(SEXES), len(times), len(ages))


def _fit_one_sex(terms: _Terms, cells: pd.DataFrame) -> Fit:
    age = cells.mean_age.to_numpy(float)
    smooth = terms.blocks(age, (cells.first_year + cells.last_year + 1).to_numpy(float) / 2)
    fit = fit_penalised_logit(
        smooth + _survey_effects(cells, (age - np.mean(terms.ages)) / 10),
        cells.prevalence.to_numpy(float),
        cells.information.to_numpy(float),
    )
    kept = sum(block.columns.shape[1] for block in smooth)
    return Fit(fit.coefficients[:kept], fit.covariance[:kept, :kept])


def _survey_effects(cells: pd.DataFrame, decades_old: Array) -> list[Block]:
    """What belongs to the survey and not to the population, and so is fitted and then left out."""
    rounds = pd.get_dummies(cells.first_year).to_numpy(float)
    if rounds.shape[1] == 1:
        return []
    others = pd.get_dummies(cells.questionnaire.where(cells.questionnaire != reference(cells)))
    shifts = others.to_numpy(float)
    steps = pd.get_dummies(cells.questionnaire.where(cells.is_past_question_change))
    return [
        Block(rounds, 0.005, is_estimated=True),
        Block(shifts, 0.25),
        Block(shifts * decades_old[:, None], 0.1),
        Block(steps.to_numpy(float), 0.5),
    ]


def reference(cells: pd.DataFrame) -> int:
    """The questionnaire whose level is reported: the usual one if it is there, else the latest."""
    usual = cells.questionnaire[cells.is_reference_questionnaire]
    return int((usual if len(usual) else cells.questionnaire).max())
