"""The groups' shares in a base year, smoothed by age, and the trends that lead on from it.

Arrays begin with the draw, and the first draw is the estimate itself.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import random_stream
from cohortspan.forecast.paths import draw_shares
from cohortspan.stats.base import Array
from cohortspan.studies.base import YEARS_A_SURVEY_LASTS, path_count
from cohortspan.studies.quality_adjusted.groups import AGE_STARTS, GROUPS, MEAN_AGES, SMOKING

TREND_YEARS = 15
_MIN_SURVEYS = 3
_SMALLEST_SHARE = 1e-5
# The surveys ask about smoking from 20, so their first group is 20-24.
_SURVEYED_AGES = np.maximum(MEAN_AGES, 22)
_TREND_BAND = np.digitize(AGE_STARTS, (40, 60))


@dataclass(frozen=True)
class Survey:
    first_year: int
    last_year: int
    sizes: Array
    """The effective sample size of each age group."""
    shares: Array
    """Over (draw, age group, smoking, BMI)."""

    @classmethod
    def from_frame(cls, rows: pd.DataFrame, settings: Settings) -> Survey:
        wide = rows.pivot(index="age", columns=GROUPS.names, values="share")
        shares = wide.reindex(columns=GROUPS).to_numpy(float)
        sizes = rows.groupby("age").effective_sample_size.mean().to_numpy(float)
        first_year = int(rows.first_year.iloc[0])
        rng = random_stream(settings, "smoking_bmi_shares", first_year)
        amounts = draw_shares(shares, sizes, path_count(settings), rng)
        shaped = amounts.reshape(*amounts.shape[:2], len(SMOKING), len(BMI_CLASSES))
        return cls(first_year, int(rows.last_year.max()), sizes, normalised(shaped))

    @property
    def middle(self) -> float:
        return (self.first_year + self.last_year) / 2


def normalised(amounts: Array) -> Array:
    return amounts / amounts.sum(axis=(-2, -1), keepdims=True)


def surveys_for(surveys: Sequence[Survey], base_year: int) -> list[Survey]:
    """Those of the 15 years to the base year, or none if they are too few or too old."""
    known = [
        survey
        for survey in surveys
        if survey.first_year <= base_year <= survey.last_year + TREND_YEARS
    ]
    if len(known) < _MIN_SURVEYS or base_year - known[-1].last_year > YEARS_A_SURVEY_LASTS:
        return []
    return known


def trend_surveys(surveys: Sequence[Survey], base_year: int) -> list[Survey]:
    """A trend spans 15 years, so it runs past a base year that is too near the first survey."""
    known = surveys_for(surveys, base_year)
    end = surveys[0].first_year + TREND_YEARS
    return [*known, *(survey for survey in surveys if base_year < survey.first_year <= end)]


@dataclass(frozen=True)
class Trend:
    """Yearly change in the log of each category's share, over (draw, age group, category)."""

    smoking: Array
    bmi: Array

    @classmethod
    def fit(cls, surveys: Sequence[Survey]) -> Trend:
        """One log-linear trend for each of ages 18-39, 40-59 and 60 and over."""
        times = np.array([survey.middle for survey in surveys])
        weights = np.array([survey.sizes.sum() for survey in surveys])
        centred = times - np.average(times, weights=weights)
        slope = weights * centred / (weights @ centred**2)
        shares = np.stack([survey.shares for survey in surveys])
        # A band's age groups count equally, so that its ageing is not taken for a trend.
        bands = np.stack(
            [shares[:, :, band == _TREND_BAND].mean(axis=2) for band in np.unique(_TREND_BAND)], 2
        )
        smoking, bmi = (
            np.tensordot(slope, np.log(bands.sum(axis=other).clip(min=_SMALLEST_SHARE)), 1)
            for other in (-1, -2)
        )
        return cls(smoking[:, _TREND_BAND], bmi[:, _TREND_BAND])


def growth(yearly_change: Array, elapsed: Array) -> Array:
    """Multipliers on the categories' shares, over (draw, age group, category, year)."""
    by_draw = np.moveaxis(yearly_change, 0, -1).copy()
    return np.moveaxis(np.exp(by_draw[:, :, None] * elapsed[:, None]), -1, 0)


@dataclass(frozen=True)
class BaseShares:
    shares: Array
    """Over (draw, age group, smoking, BMI)."""
    curves: Array
    """The paper's Table A1: over (draw, power of age, smoking, BMI)."""
    floored_count: int

    @classmethod
    def fit(cls, surveys: Sequence[Survey], trend: Trend, base_year: int) -> BaseShares:
        """The last two surveys as quadratics in age, moved along the trend to the base year."""
        latest = surveys[-2:]
        root = np.sqrt(np.concatenate([survey.sizes for survey in latest]))
        powers = np.vander(np.tile(_SURVEYED_AGES, len(latest)), 3, increasing=True)
        solution = np.linalg.pinv(powers * root[:, None]) * root
        observed = np.concatenate([survey.shares for survey in latest], axis=1)
        curves = np.einsum("pa,dasb->dpsb", solution, observed, optimize=True)
        smooth = np.einsum(
            "ap,dpsb->dasb", np.vander(MEAN_AGES, 3, increasing=True), curves, optimize=True
        )
        middle = np.average([s.middle for s in latest], weights=[s.sizes.sum() for s in latest])
        change = trend.smoking[..., None] + trend.bmi[..., None, :]
        moved = smooth.clip(min=_SMALLEST_SHARE) * np.exp(change * (base_year - middle))
        return cls(normalised(moved), curves, int((smooth[0] < 0).sum()))
