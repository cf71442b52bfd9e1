"""The shrunken age-period-cohort model of improvement rates, with or without cohort risks.

The sexes' mean log rate and half the gap between them are independent processes. Smoking and
obesity enter as a regression, and the processes forecast what it leaves.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cohortspan.stats.base import Array, Fit
from cohortspan.stats.improvement import GROUP_AGES, GROUPS, Process, Variation

PRIORS_FILE = Path(__file__).with_name("improvement_priors.json")

_SHORTEST_PAST_FIT = 10
_PAST_ORIGINS = 20
_SKILL_HORIZON = 10
_VOLATILITY_HORIZON = 3
_VOLATILITY_HALF_LIFE = 3
_RETURN_HALF_LIFE = 20
_BANDS = ((15, 50), (50, 90))
_BAND_MEANS = np.array([(low < GROUP_AGES) & (high > GROUP_AGES) for low, high in _BANDS], float)
_BAND_MEANS /= _BAND_MEANS.sum(axis=1, keepdims=True)


def level_and_gap(by_sex: Array) -> Array:
    female, male = by_sex
    return np.stack([male + female, male - female]) / 2


def _by_sex(level: Array, gap: Array) -> Array:
    return np.stack([level - gap, level + gap], axis=1)


@cache
def _variations(prior: str) -> list[Variation]:
    parts = json.loads(PRIORS_FILE.read_text(encoding="utf-8"))[prior]
    return [Variation(**parts["level"]), Variation(**parts["gap"])]


@dataclass(frozen=True)
class Evidence:
    """What a fit sees."""

    years: NDArray[np.int64]
    """The fit years, then the years to forecast."""
    log_rates: Array
    """Over (sex, fit year, group)."""
    risks: Array
    """Over (driver, sex, fit year, group). There may be no drivers."""
    risk_prior: Fit
    count_variance: float


@dataclass(frozen=True)
class TrackRecord:
    """How a model fared when refitted at each earlier fit year."""

    mean_squared_error: float
    """In the mean log rate at ages 50 to 89."""
    variance_ratios: Array
    """Recent squared errors over the variance that it expected, for the young and for the old."""


class AgePeriodCohort:
    """The model under one of the priors in `PRIORS_FILE`."""

    def __init__(self, evidence: Evidence, prior: str) -> None:
        self._evidence = evidence
        self._known = evidence.log_rates.shape[1]
        self._processes = [
            Process(variation, evidence.years, evidence.count_variance)
            for variation in _variations(prior)
        ]
        series = level_and_gap(np.stack([evidence.log_rates, *evidence.risks], axis=1))
        self._surprises = np.stack(
            [process.surprises(part) for process, part in zip(self._processes, series, strict=True)]
        )
        self.track_record = self._track_record()

    def coefficients(self, years: int | None = None) -> Fit:
        """The risks' coefficients given the first `years`, by generalised least squares."""
        seen = self._surprises[..., : ((years or self._known) - 1) * GROUPS]
        products = np.einsum("pin,pjn->ij", seen, seen)
        prior = self._evidence.risk_prior
        precision = np.linalg.inv(prior.covariance)
        covariance = np.linalg.inv(precision + products[1:, 1:])
        return Fit(covariance @ (precision @ prior.coefficients + products[1:, 0]), covariance)

    def remainder(self, coefficients: Array) -> Array:
        """The expected change in the log rate that `coefficients` over (draw, driver) leave.

        Over (draw, sex, year to forecast, group).
        """
        ahead = len(self._evidence.years) - self._known
        expected = _by_sex(
            *(
                process.expected_change(part, ahead)
                for process, part in zip(self._processes, self._surprises, strict=True)
            )
        )
        return expected[0] - np.tensordot(coefficients, expected[1:], axes=1)

    def departures(self, news: Array) -> Array:
        """Draws about that change, from standard normal `news` over (draw, process, year, group).

        They start as volatile as the recent past, and return to what the prior expects.
        """
        years = self._evidence.years
        kept = 0.5 ** ((years[self._known :] - years[self._known - 1]) / _RETURN_HALF_LIFE)
        ratios = np.interp(GROUP_AGES, [40, 55], self.track_record.variance_ratios)
        scale = np.sqrt(1 + np.outer(kept, ratios - 1))
        steps = [process.unexpected_steps(news[:, i]) for i, process in enumerate(self._processes)]
        return (_by_sex(*steps) * scale).cumsum(axis=2)

    def _track_record(self) -> TrackRecord:
        changes = self._known - 1
        origins = np.arange(max(_SHORTEST_PAST_FIT - 1, changes - _PAST_ORIGINS), changes)
        if not len(origins):
            return TrackRecord(1.0, np.ones(len(_BANDS)))
        horizons = np.arange(1, self._known) - origins[:, None]
        later = horizons > 0
        coefficients = [self.coefficients(n + 1).coefficients.clip(min=0) for n in origins]
        remainder = np.c_[np.ones(len(origins)), -np.array(coefficients)]
        # A forecast's error is the sum of the news that came after its origin.
        squared_error, variance = np.zeros((2, len(_BANDS), *later.shape))
        for process, surprises in zip(self._processes, self._surprises, strict=True):
            news = (remainder @ surprises).reshape(*later.shape, GROUPS) * later[..., None]
            for band, weights in enumerate(_BAND_MEANS):
                effect = process.contributions(weights, changes)
                squared_error[band] += np.tensordot(news, effect, axes=([1, 2], [1, 2])) ** 2
                variance[band] += later @ (effect**2).sum(axis=-1).T

        years = self._evidence.years[1 : self._known]
        recency = 0.5 ** ((years[-1] - years) / _VOLATILITY_HALF_LIFE)
        weight = (recency * (horizons <= _VOLATILITY_HORIZON))[later]
        ratios = squared_error[:, later] / variance[:, later]
        return TrackRecord(
            squared_error[-1, later & (horizons <= _SKILL_HORIZON)].mean(),
            # The prior counts as one more forecast, so that a short record cannot reach zero.
            (ratios @ weight + 1) / (weight.sum() + 1),
        )
