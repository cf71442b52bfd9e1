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

from cohortspan.forecast.mortality.age_profile import BAND_MEANS, chance_noise, level_and_gap
from cohortspan.forecast.mortality.shocks import Series, Shocks
from cohortspan.stats.base import Array, Fit
from cohortspan.stats.improvement import GROUP_AGES, GROUPS, Noise, Process, Variation

PRIORS_FILE = Path(__file__).with_name("improvement_priors.json")

_SHORTEST_PAST_FIT = 10
_PAST_ORIGINS = 20
_SKILL_HORIZON = 10
_VOLATILITY_HORIZON = 3
_VOLATILITY_HALF_LIFE = 10
_RETURN_HALF_LIFE = 20


@dataclass(frozen=True)
class Prior:
    pace: Array
    """The yearly change in each group's log rate that is expected before any data are seen."""
    level: Variation
    gap: Variation


@cache
def named_prior(name: str) -> Prior:
    parts = json.loads(PRIORS_FILE.read_text(encoding="utf-8"))[name]
    return Prior(np.array(parts["pace"]), Variation(**parts["level"]), Variation(**parts["gap"]))


def _by_sex(level: Array, gap: Array) -> Array:
    return np.stack([level - gap, level + gap], axis=1)


@dataclass(frozen=True)
class Evidence:
    """What a fit sees."""

    years: NDArray[np.int64]
    """The observed years, then the years to forecast."""
    log_rates: Array
    """Over (sex, observed year, group)."""
    noise: Noise
    shocks: Shocks
    risks: Array
    """Over (driver, sex, year, group). There may be no drivers."""
    risk_prior: Fit

    @classmethod
    def gather(
        cls,
        years: NDArray[np.int64],
        log_rates: Array,
        listed: tuple[int, ...],
        risks: Array,
        risk_prior: Fit,
    ) -> Evidence:
        """With the noise measured, and with the shocks that are not listed found."""
        is_listed = np.isin(years[: log_rates.shape[1]], listed)
        noise, prior = chance_noise(log_rates[:, ~is_listed]), named_prior("pooled")
        level, _ = _level_and_gap(years, log_rates, noise, prior)
        shocks = Shocks.find(level, listed, prior.level)
        return cls(years, log_rates, noise, shocks, risks, risk_prior)


def _level_and_gap(
    years: NDArray[np.int64], log_rates: Array, noise: Noise, prior: Prior
) -> list[Series]:
    level, gap = level_and_gap(log_rates)
    observed = years[: len(level)]
    level -= np.outer(observed - observed[0], prior.pace)
    return [Series(observed, part, noise) for part in (level, gap)]


@dataclass(frozen=True)
class TrackRecord:
    """How a model fared when refitted at each earlier year."""

    mean_squared_error: float
    """In the mean log rate at ages 50 to 89."""
    variance_ratios: Array
    """Recent squared errors over the variance that it expected, for the young and for the old."""


class AgePeriodCohort:
    """The model under one prior."""

    def __init__(self, evidence: Evidence, prior: Prior) -> None:
        self._evidence = evidence
        self._known = known = evidence.log_rates.shape[1]
        risks = level_and_gap(evidence.risks[:, :, :known].swapaxes(0, 1))
        self._processes, surprises = [], []
        both = _level_and_gap(evidence.years, evidence.log_rates, evidence.noise, prior)
        parts = zip((prior.level, prior.gap), both, risks, strict=True)
        for variation, series, own_risks in parts:
            shocks = evidence.shocks.terms(series, evidence.years)
            process = Process(variation, evidence.years, evidence.noise, shocks)
            self._processes.append(process)
            surprises.append(process.surprises(np.concatenate([series.log_rates[None], own_risks])))
        self._surprises = np.array(surprises)
        coefficients, covariances = self._fits_by_year()
        self.track_record = self._track_record(coefficients.clip(min=0))

        horizons = evidence.years[known:] - evidence.years[known - 1]
        self._expected = _by_sex(
            *(
                process.expected_change(part, len(horizons))
                for process, part in zip(self._processes, self._surprises, strict=True)
            )
        )
        self.years_ahead = evidence.years[known:]
        self.drivers = len(evidence.risks)
        self.draw_count = self.drivers + len(horizons) * 2 * GROUPS
        self._coefficients = coefficients[-1]
        self._coefficient_root = np.linalg.cholesky(covariances[-1])
        self._risk_changes = evidence.risks[:, :, known:] - evidence.risks[:, :, known - 1, None]
        self._expected[0] += np.outer(horizons, prior.pace)
        self._volatility = self._step_sizes(evidence.years[known:])

    def _step_sizes(self, years: NDArray[np.int64]) -> Array:
        """Over (year, group). They start as in the recent past, and return to the prior's."""
        observed = self._evidence.years[: self._known]
        ratios = np.interp(GROUP_AGES, [40, 55], self.track_record.variance_ratios)
        extra = np.outer(0.5 ** ((years - observed[-1]) / _RETURN_HALF_LIFE), ratios - 1)
        if len(shocks := observed[self._evidence.shocks.is_shock]):
            # However calm the ordinary years were, they do not make a recovery more certain.
            ordinary = 1 - 2 / (years - shocks[-1] + 1)
            extra = np.maximum(extra, extra * ordinary[:, None])
        return np.sqrt(1 + extra)

    def _fits_by_year(self) -> tuple[Array, Array]:
        """The coefficients and their covariance after each year, by generalised least squares."""
        by_year = self._surprises.reshape(2, -1, self._known - 1, GROUPS)
        products = np.einsum("pitg,pjtg->tij", by_year, by_year).cumsum(axis=0)
        prior = self._evidence.risk_prior
        precision = np.linalg.inv(prior.covariance)
        covariances = np.linalg.inv(precision + products[:, 1:, 1:])
        pull = precision @ prior.coefficients + products[:, 1:, 0]
        return np.einsum("tij,tj->ti", covariances, pull), covariances

    def paths(self, draws: Array) -> tuple[Array, Array]:
        """Coefficients, and the change in log rates that they leave, from standard normal draws.

        A row of `draws` has one for each driver, then some years' news for each process and group.
        The changes are over (row, sex, year to forecast, group). No risk can be protective.
        """
        drawn = self._coefficients + draws[:, : self.drivers] @ self._coefficient_root.T
        coefficients = drawn.clip(min=0)
        news = draws[:, self.drivers :].reshape(len(draws), -1, 2, GROUPS)
        years = news.shape[1]
        steps = _by_sex(
            *(p.unexpected_steps(news[:, :, i], self._known) for i, p in enumerate(self._processes))
        )
        steps *= self._volatility[:years]
        changes = steps.cumsum(axis=2, out=steps)
        changes += self._expected[0, :, :years]
        if self.drivers:
            changes -= np.tensordot(coefficients, self._expected[1:, :, :years], 1)
        return coefficients, changes

    def whole_changes(self, draws: Array) -> Array:
        """The changes of `paths`, with the risks' own part added."""
        coefficients, changes = self.paths(draws)
        return changes + np.tensordot(coefficients, self._risk_changes[:, :, : changes.shape[2]], 1)

    def weights_on_draws(self, weights: Array) -> Array:
        """Weights on `whole_changes`, over (sum, sex, year, group), as weights on its draws."""
        years = weights.shape[2]
        effects = (self._risk_changes - self._expected[1:])[:, :, :years]
        on_coefficients = np.tensordot(weights, effects, ([1, 2, 3], [1, 2, 3]))
        on_steps = weights[:, :, ::-1].cumsum(axis=2)[:, :, ::-1] * self._volatility[:years]
        parts = zip(self._processes, 2 * level_and_gap(on_steps.swapaxes(0, 1)), strict=True)
        on_news = np.stack([p.weights_on_news(part, self._known) for p, part in parts], axis=2)
        return np.c_[on_coefficients @ self._coefficient_root, on_news.reshape(len(weights), -1)]

    def _track_record(self, coefficients_by_year: Array) -> TrackRecord:
        changes = self._known - 1
        # A forecast that starts in a shock, or runs into one, is no test of the ordinary years.
        is_shock = self._evidence.shocks.is_shock | self._evidence.shocks.is_drop
        origins = np.flatnonzero(~is_shock[:-1] & ~is_shock[1:])
        origins = origins[origins >= _SHORTEST_PAST_FIT - 1][-_PAST_ORIGINS:]
        if not len(origins):
            return TrackRecord(1.0, np.ones(len(BAND_MEANS)))
        horizons = np.arange(1, self._known) - origins[:, None]
        later = horizons > 0
        shocks = is_shock.cumsum()
        is_scored = later & (shocks[1:] == shocks[origins, None])
        remainder = np.c_[np.ones(len(origins)), -coefficients_by_year[origins - 1]]
        # A forecast's error is the sum of the news that came after its origin.
        squared_error, variance = np.zeros((2, len(BAND_MEANS), *later.shape))
        for process, surprises in zip(self._processes, self._surprises, strict=True):
            news = ((remainder @ surprises) * later.repeat(GROUPS, axis=1)).T
            effects = process.contributions(BAND_MEANS, changes)
            squared_error += (effects.reshape(len(BAND_MEANS), changes, -1) @ news).swapaxes(
                1, 2
            ) ** 2
            variance += later @ np.einsum("btng,btng->bnt", effects, effects)

        years = self._evidence.years[1 : self._known]
        recency = 0.5 ** ((years[-1] - years) / _VOLATILITY_HALF_LIFE)
        weight = (recency * (horizons <= _VOLATILITY_HORIZON))[is_scored]
        ratios = squared_error[:, is_scored] / variance[:, is_scored]
        return TrackRecord(
            squared_error[-1, is_scored & (horizons <= _SKILL_HORIZON)].mean(),
            # The prior counts as one more forecast, so that a short record cannot reach zero.
            (ratios @ weight + 1) / (weight.sum() + 1),
        )
