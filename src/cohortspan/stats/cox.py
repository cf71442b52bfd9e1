"""Cox regression with weights, late entry, strata and Efron's ties.

statsmodels' PHReg takes no survey weights. Risk-set sums here are running totals over the distinct
death times, so an iteration costs a few passes over the rows however long follow-up is.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.blocks import row_blocks, weighted_cross_product
from cohortspan.stats.newton import Derivatives, step_uphill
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
    likelihood = _PartialLikelihood(covariates, entry, exit_, died, weights, strata)
    coefficients, state = _maximise(likelihood)
    if design is None:
        return Fit(coefficients, np.linalg.inv(state.information))
    bread = np.linalg.inv(state.information)
    meat = design.covariance_of_units(likelihood.unit_scores(state, design))
    return Fit(coefficients, bread @ meat @ bread)


def log_partial_likelihood(
    covariates: ArrayLike, entry: ArrayLike, exit_: ArrayLike, died: ArrayLike, strata: ArrayLike
) -> float:
    """The unweighted likelihood at its maximum, for likelihood-ratio tests."""
    likelihood = _PartialLikelihood(covariates, entry, exit_, died, None, strata)
    return _maximise(likelihood)[1].log_likelihood


def fit_baselines(
    covariates: ArrayLike,
    entry: ArrayLike,
    exit_: ArrayLike,
    died: ArrayLike,
    weights: ArrayLike,
    design: Design,
    strata: ArrayLike,
) -> Fit:
    """The log of each stratum's whole cumulative baseline hazard, in the order of sorted labels.

    The design-based covariance includes the error in the covariates' coefficients, if any.
    """
    likelihood = _PartialLikelihood(covariates, entry, exit_, died, weights, strata)
    stratum, deaths = likelihood.stratum, likelihood.deaths
    by_stratum = group_sums(stratum[deaths], len(likelihood.centres))
    if not by_stratum.sum(axis=1).all():
        raise FitError("a stratum has no deaths")
    coefficients, state = _maximise(likelihood)
    cumulative = by_stratum @ state.hazard
    slopes = by_stratum @ (state.mean * state.hazard[:, None]) / cumulative[:, None]
    own = likelihood.hazard_influence(state) / cumulative[stratum]
    influence = np.zeros((len(design.stratum_of_unit), len(cumulative)))
    np.add.at(influence, (design.unit_of_row, stratum), own)
    influence -= likelihood.unit_scores(state, design) @ np.linalg.solve(
        state.information, (slopes + likelihood.centres).T
    )
    return Fit(
        np.log(cumulative) - likelihood.centres @ coefficients,
        design.covariance_of_units(influence),
    )


@dataclass(frozen=True)
class _State(Derivatives):
    risk: Array
    hazard: Array
    """Per death, the increment of the baseline hazard."""
    mean: Array
    """Per death, the mean covariates of its risk set."""


class _PartialLikelihood:
    def __init__(
        self,
        covariates: ArrayLike,
        entry: ArrayLike,
        exit_: ArrayLike,
        died: ArrayLike,
        weights: ArrayLike | None,
        strata: ArrayLike | None,
    ) -> None:
        self.x = x = np.array(covariates, dtype=float, order="C")
        self.weight = np.ones(len(x)) if weights is None else np.asarray(weights, dtype=float)
        # Times that differ only by rounding error are ties.
        start, stop = (np.asarray(time, dtype=float).round(9) for time in (entry, exit_))
        if not ((stop > start).all() and (self.weight > 0).all() and np.isfinite(x).all()):
            raise ValueError("every row needs exit after entry, a positive weight and covariates")
        self.deaths = np.flatnonzero(np.asarray(died, dtype=bool))
        if not len(self.deaths):
            raise FitError("there are no deaths")
        self.stratum = (
            np.zeros(len(x), dtype=np.intp)
            if strata is None
            else pd.factorize(np.asarray(strata), sort=True, use_na_sentinel=False)[0]
        )
        sizes = np.bincount(self.stratum)
        self.centres = group_sums(self.stratum, len(sizes)) @ x / sizes[:, None]
        for rows in row_blocks(x):
            x[rows] -= self.centres[self.stratum[rows]]
        self._index_times(start, stop)
        self._index_ties()
        self.deaths_total = self.weight[self.deaths] @ x[self.deaths]

    def _index_times(self, start: Array, stop: Array) -> None:
        """Lay the strata's death times end to end, with one empty slot after each stratum."""
        times = np.unique(stop[self.deaths])
        offset = self.stratum * (len(times) + 1)
        start_key, stop_key = (offset + _count_up_to(times, time) for time in (start, stop))
        ends = np.arange(1, len(self.centres) + 1) * (len(times) + 1)
        slots = np.union1d(stop_key[self.deaths], ends)
        self.stratum_ends = np.searchsorted(slots, ends)
        self.first, self.after_last = _count_up_to(slots, start_key), _count_up_to(slots, stop_key)
        self.time_of_death = self.after_last[self.deaths] - 1
        self.by_time = group_sums(self.time_of_death, len(slots))
        # Who joins and leaves the risk set at each time, and who dies. Risks are filled in later.
        shape = (len(slots), len(start))
        moves = np.column_stack([self.first, self.after_last]).ravel()
        self._changes = sparse.csc_array(
            (np.empty(len(moves)), moves, 2 * np.arange(len(start) + 1)), shape=shape
        )
        self._dying = sparse.csr_array(
            (np.ones(len(self.deaths)), (self.time_of_death, self.deaths)), shape=shape
        )

    def _index_ties(self) -> None:
        ties = np.bincount(self.time_of_death)
        order = np.argsort(self.time_of_death, kind="stable")
        rank = np.empty(len(order))
        rank[order] = np.arange(len(order)) - np.repeat(np.cumsum(ties) - ties, ties)
        self.tie_count = ties[self.time_of_death]
        self.tie_share = rank / self.tie_count
        self.death_weight = self._within_tie(self.weight[self.deaths]) / self.tie_count

    def _within_tie(self, per_death: Array) -> Array:
        return (self.by_time @ per_death)[self.time_of_death]

    def _running_total(self, per_time: Array) -> Array:
        """Totals that start afresh in each stratum, so a large one cannot swamp a small one."""
        starts = np.concatenate([[0], self.stratum_ends[:-1] + 1])
        per_time[self.stratum_ends] = 0
        per_time[self.stratum_ends] = -np.add.reduceat(per_time, starts, axis=0)
        running = np.cumsum(per_time, axis=0)
        left_over = np.concatenate([np.zeros_like(running[:1]), running[self.stratum_ends[:-1]]])
        return running - np.repeat(left_over, self.stratum_ends + 1 - starts, axis=0)

    def _risk_set_sums(self, risk: Array) -> tuple[Array, Array]:
        """Per death, the total of risk, and of risk times covariates, over its risk set."""
        self._changes.data[0::2], self._changes.data[1::2] = risk, -risk
        self._dying.data[:] = risk[self._dying.indices]
        at_risk, tied = (
            np.column_stack([matrix @ np.ones(len(risk)), matrix @ self.x])
            for matrix in (self._changes, self._dying)
        )
        sums = self._running_total(at_risk)[self.time_of_death]
        sums -= self.tie_share[:, None] * tied[self.time_of_death]
        return sums[:, 0], sums[:, 1:]

    def _total_before(self, per_death: Array) -> Array:
        per_time = self.by_time @ per_death
        return self._running_total(per_time) - per_time

    def _missed_in_tie(self, per_death: Array) -> Array:
        """Those who die at a tied time are at risk for only part of it."""
        return self._within_tie((self.tie_share * per_death.T).T)

    def _sum_while_at_risk(self, per_death: Array) -> Array:
        before = self._total_before(per_death)
        total = before[self.after_last] - before[self.first]
        total[self.deaths] -= self._missed_in_tie(per_death)
        return total

    def evaluate(self, coefficients: Array) -> _State:
        risk = self.weight * np.exp(self.x @ coefficients)
        total, weighted = self._risk_set_sums(risk)
        mean = weighted / total[:, None]
        hazard = self.death_weight / total
        return _State(
            float(self.deaths_total @ coefficients - self.death_weight @ np.log(total)),
            self.deaths_total - self.death_weight @ mean,
            weighted_cross_product(self.x, risk * self._sum_while_at_risk(hazard))
            - weighted_cross_product(mean, self.death_weight),
            risk,
            hazard,
            mean,
        )

    def unit_scores(self, state: _State, design: Design) -> Array:
        """The weighted score residuals, added up by sampling unit without a table of their own."""
        unit, unit_count = design.unit_of_row, len(design.stratum_of_unit)
        per_death = state.mean * state.hazard[:, None]
        before = self._total_before(per_death)
        exposure = self._sum_while_at_risk(state.hazard)
        leaving, entering = (
            sparse.coo_array((state.risk, (unit, slot)), shape=(unit_count, len(before)))
            for slot in (self.after_last, self.first)
        )
        scores = leaving @ before - entering @ before
        scores -= group_sums(unit, unit_count, state.risk * exposure) @ self.x
        expected = self._within_tie(state.mean) / self.tie_count[:, None]
        own = self.weight[self.deaths, None] * (self.x[self.deaths] - expected)
        own -= state.risk[self.deaths, None] * self._missed_in_tie(per_death)
        return scores + group_sums(unit[self.deaths], unit_count) @ own

    def hazard_influence(self, state: _State) -> Array:
        """How each row's log weight moves its stratum's cumulative hazard, coefficients held."""
        per_weight = state.hazard / self.death_weight
        influence = -state.risk * self._sum_while_at_risk(state.hazard * per_weight)
        influence[self.deaths] += (
            self.weight[self.deaths] * self._within_tie(per_weight) / self.tie_count
        )
        return influence


def _count_up_to(ordered: NDArray[np.number], values: NDArray[np.number]) -> NDArray[np.intp]:
    # Follow-up is recorded in months or quarters, so few values are distinct.
    codes, distinct = pd.factorize(values)
    return np.searchsorted(ordered, distinct, side="right")[codes]


def _maximise(likelihood: _PartialLikelihood) -> tuple[Array, _State]:
    x = likelihood.x
    coefficients: Array = np.zeros(x.shape[1])
    state = likelihood.evaluate(coefficients)
    if not len(coefficients):
        return coefficients, state
    spread = np.sqrt(np.einsum("ij,ij->j", x, x) / len(x))
    scale = np.outer(spread, spread) * likelihood.death_weight.sum()
    # Centring a constant leaves rounding error, not zero.
    is_constant = spread <= 1e-9 * np.abs(likelihood.centres).max(axis=0)
    if is_constant.any() or np.linalg.eigvalsh(state.information / scale)[0] < 1e-10:
        raise FitError("a covariate is constant, or a combination of the others")
    with np.errstate(all="ignore"):
        for _ in range(_MAX_ITERATIONS):
            if not np.linalg.eigvalsh(state.information / scale)[0] > 1e-12:
                break
            step = np.linalg.solve(state.information, state.gradient)
            if np.abs(step * spread).max() < 1e-6:
                return coefficients + step, state
            if (found := step_uphill(likelihood.evaluate, coefficients, step, state)) is None:
                break
            coefficients, state = found
    raise FitError("the Cox model did not converge: some group has no deaths, or only deaths")
