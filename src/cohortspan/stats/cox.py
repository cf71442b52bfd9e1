"""Cox regression with weights, late entry, strata and Efron's ties.

statsmodels' PHReg takes no survey weights. Risk-set sums here are running totals over the distinct
death times, so an iteration costs a few passes over the rows however long follow-up is.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.survey import Design, group_sums

_MAX_ITERATIONS = 30


def fit_cox(
    covariates: ArrayLike,
    entry: ArrayLike,
    exit_: ArrayLike,
    died: ArrayLike,
    weights: ArrayLike | None = None,
    design: Design | None = None,
    strata: ArrayLike | None = None,
) -> Fit:
    """Log hazard ratios for rows at risk on (entry, exit]. `strata` get baselines of their own.

    The covariance is design-based where a design is given, and else the inverse information.
    """
    x = np.asarray(covariates, dtype=float)
    weight = np.ones(len(x)) if weights is None else np.asarray(weights, dtype=float)
    start, stop = np.asarray(entry, dtype=float), np.asarray(exit_, dtype=float)
    if not ((stop > start).all() and (weight > 0).all() and np.isfinite(x).all()):
        raise ValueError("every row needs exit after entry, a positive weight and its covariates")
    death = np.asarray(died, dtype=bool)
    if not death.any():
        raise FitError("there are no deaths")
    likelihood = _PartialLikelihood(x - x.mean(axis=0), start, stop, death, weight, strata)
    coefficients, state = _maximise(likelihood)
    if design is None:
        return Fit(coefficients, np.linalg.inv(state.information))
    return Fit(coefficients, design.sandwich(state.information, likelihood.scores(state)))


@dataclass(frozen=True)
class _State:
    log_likelihood: float
    gradient: Array
    information: Array
    risk: Array
    hazard: Array
    """Per death, the increment of the baseline hazard."""
    mean: Array
    """Per death, the mean covariates of its risk set."""


class _PartialLikelihood:
    def __init__(
        self,
        x: Array,
        start: Array,
        stop: Array,
        death: ArrayLike,
        weight: Array,
        strata: ArrayLike | None,
    ) -> None:
        self.x, self.weight = x, weight
        self.deaths = np.flatnonzero(death)
        # Times that differ only by rounding error are ties.
        start, stop = start.round(9), stop.round(9)
        if strata is not None:
            # Strata become separate stretches of one clock, so they never share a risk set.
            stretch = np.ceil(stop.max() - start.min() + 1)
            shift = pd.factorize(np.asarray(strata))[0] * stretch
            start, stop = start + shift, stop + shift
        times, self.time_of_death, ties = np.unique(
            stop[self.deaths], return_inverse=True, return_counts=True
        )
        self.first = np.searchsorted(times, start, side="right")
        self.after_last = np.searchsorted(times, stop, side="right")
        size = len(times) + 1
        self.joins_less_leaves = group_sums(self.first, size) - group_sums(self.after_last, size)
        self.by_time = group_sums(self.time_of_death, len(times))
        order = np.argsort(self.time_of_death, kind="stable")
        rank = np.empty(len(order))
        rank[order] = np.arange(len(order)) - np.repeat(np.cumsum(ties) - ties, ties)
        self.tie_count = ties[self.time_of_death]
        self.tie_share = rank / self.tie_count
        self.death_weight = self._within_tie(weight[self.deaths]) / self.tie_count

    def _within_tie(self, per_death: Array) -> Array:
        return (self.by_time @ per_death)[self.time_of_death]

    def _risk_set_sum(self, values: Array) -> Array:
        at_risk = np.cumsum(self.joins_less_leaves @ values, axis=0)[self.time_of_death]
        return at_risk - (self.tie_share * self._within_tie(values[self.deaths]).T).T

    def _sum_while_at_risk(self, per_death: Array) -> Array:
        per_time = self.by_time @ per_death
        running = np.concatenate([np.zeros_like(per_time[:1]), np.cumsum(per_time, axis=0)])
        total = running[self.after_last] - running[self.first]
        total[self.deaths] -= self._within_tie((self.tie_share * per_death.T).T)
        return total

    def evaluate(self, coefficients: Array) -> _State:
        predictor = self.x @ coefficients
        risk = self.weight * np.exp(predictor)
        weighted = self.x * risk[:, None]
        total = self._risk_set_sum(risk)
        mean = self._risk_set_sum(weighted) / total[:, None]
        hazard = self.death_weight / total
        weighted *= self._sum_while_at_risk(hazard)[:, None]
        own_weight = self.weight[self.deaths]
        return _State(
            float(own_weight @ predictor[self.deaths] - self.death_weight @ np.log(total)),
            own_weight @ self.x[self.deaths] - self.death_weight @ mean,
            weighted.T @ self.x - (mean * self.death_weight[:, None]).T @ mean,
            risk,
            hazard,
            mean,
        )

    def scores(self, state: _State) -> Array:
        """Each row's weighted score residual."""
        scores = self._sum_while_at_risk(state.mean * state.hazard[:, None])
        scores -= self.x * self._sum_while_at_risk(state.hazard)[:, None]
        scores *= state.risk[:, None]
        expected = self._within_tie(state.mean) / self.tie_count[:, None]
        scores[self.deaths] += self.weight[self.deaths, None] * (self.x[self.deaths] - expected)
        return scores


def _maximise(likelihood: _PartialLikelihood) -> tuple[Array, _State]:
    coefficients = np.zeros(likelihood.x.shape[1])
    state = likelihood.evaluate(coefficients)
    spread = likelihood.x.std(axis=0)
    scale = np.outer(spread, spread) * likelihood.death_weight.sum()
    if not spread.all() or np.linalg.eigvalsh(state.information / scale)[0] < 1e-10:
        raise FitError("a covariate is constant, or a combination of the others")
    with np.errstate(all="ignore"):
        for _ in range(_MAX_ITERATIONS):
            if not np.linalg.eigvalsh(state.information / scale)[0] > 1e-12:
                break
            step = np.linalg.solve(state.information, state.gradient)
            if np.abs(step * spread).max() < 1e-7:
                return coefficients + step, state
            floor = state.log_likelihood - 1e-11 * abs(state.log_likelihood)
            for _ in range(20):
                trial = likelihood.evaluate(coefficients + step)
                if np.isfinite(trial.log_likelihood) and trial.log_likelihood >= floor:
                    break
                step = step / 2
            else:
                break
            coefficients, state = coefficients + step, trial
    raise FitError("the Cox model did not converge: some group has no deaths, or only deaths")
