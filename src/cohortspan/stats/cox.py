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
    slopes = by_stratum @ (likelihood.means(state) * state.hazard[:, None]) / cumulative[:, None]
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
    at_risk: Array
    """Per death time, the total of risk times covariates over its risk set."""
    dying: Array
    """The same over those who die then."""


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
        self.weight = np.ones(len(x)) if weights is None else np.array(weights, dtype=float)
        start, stop = np.asarray(entry, dtype=float), np.asarray(exit_, dtype=float)
        self.stratum = (
            np.zeros(len(x), dtype=np.intp)
            if strata is None
            else pd.factorize(np.asarray(strata), sort=True, use_na_sentinel=False)[0]
        )
        sizes = np.bincount(self.stratum)
        self.centres = group_sums(self.stratum, len(sizes)) @ x / sizes[:, None]
        is_valid = (stop - start > 5e-10) & (self.weight > 0)
        if not (is_valid.all() and np.isfinite(self.centres).all()):
            raise ValueError("every row needs exit after entry, a positive weight and covariates")
        self.deaths = np.flatnonzero(np.asarray(died, dtype=bool))
        if not len(self.deaths):
            raise FitError("there are no deaths")
        squares = np.zeros(x.shape[1])
        for rows in row_blocks(x):
            x[rows] -= self.centres.take(self.stratum[rows], axis=0)
            squares += np.einsum("ij,ij->j", x[rows], x[rows])
        self.spread = np.sqrt(squares / len(x))
        self._index_times(start, stop)
        self._index_ties()
        self.deaths_total = (self._dying @ x).sum(axis=0)

    def _index_times(self, start: Array, stop: Array) -> None:
        """Lay the strata's death times end to end, with one empty slot after each stratum."""
        # Times that differ only by rounding error are ties.
        times = np.unique(pd.unique(stop[self.deaths]).round(9))
        self.first, self.after_last = _count_up_to(times, start), _count_up_to(times, stop)
        slots = np.arange(1, len(times) + 2)
        ends = np.arange(1, len(self.centres) + 1) * len(slots)
        if len(self.centres) > 1:
            keys = [self.stratum * len(slots) + count for count in (self.first, self.after_last)]
            slots = np.union1d(keys[1][self.deaths], ends)
            self.first, self.after_last = (_count_up_to(slots, key) for key in keys)
        self.stratum_ends = np.searchsorted(slots, ends)
        self.time_of_death = self.after_last[self.deaths] - 1
        self.by_time = group_sums(self.time_of_death, len(slots))
        # Who joins and leaves the risk set at each time, and who dies. Risks are filled in later.
        shape = (len(slots), len(start))
        moves = np.column_stack([self.first, self.after_last]).ravel()
        self._changes = sparse.csc_array(
            (np.empty(len(moves)), moves, 2 * np.arange(len(start) + 1)), shape=shape
        )
        self._dying = sparse.csc_array(
            (self.weight[self.deaths], (self.time_of_death, self.deaths)), shape=shape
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

    def _per_death(self, at_risk: Array, dying: Array) -> Array:
        """Efron's risk set for each death, which has lost a share of those who die with it."""
        return at_risk[self.time_of_death] - (self.tie_share * dying[self.time_of_death].T).T

    def means(self, state: _State) -> Array:
        """Per death, the mean covariates of its risk set."""
        per_total = state.hazard / self.death_weight
        return self._per_death(state.at_risk, state.dying) * per_total[:, None]

    def _total_before(self, per_death: Array) -> Array:
        per_time = self.by_time @ per_death
        return self._running_total(per_time) - per_time

    def _missed_in_tie(self, per_death: Array) -> Array:
        """Those who die at a tied time are at risk for only part of it."""
        return self._within_tie((self.tie_share * per_death.T).T)

    def _sum_while_at_risk(self, per_death: Array) -> Array:
        before = self._total_before(per_death)
        total = before.take(self.after_last) - before.take(self.first)
        total[self.deaths] -= self._missed_in_tie(per_death)
        return total

    def evaluate(self, coefficients: Array) -> _State:
        risk = self.weight * np.exp(self.x @ coefficients)
        self._changes.data[0::2], self._changes.data[1::2] = risk, -risk
        self._dying.data[:] = risk[self.deaths]
        ones = np.ones(len(risk))
        total = self._per_death(self._running_total(self._changes @ ones), self._dying @ ones)
        at_risk, dying = self._running_total(self._changes @ self.x), self._dying @ self.x
        hazard = self.death_weight / total
        # Sums over deaths are taken time by time, since there are far fewer times than deaths.
        share, squared = self.tie_share, hazard / total
        plain, mixed, tied = (self.by_time @ (squared * share**n) for n in range(3))
        cross = (at_risk.T * mixed) @ dying
        of_means = (at_risk.T * plain) @ at_risk - cross - cross.T + (dying.T * tied) @ dying
        expected = self.by_time @ hazard @ at_risk - self.by_time @ (hazard * share) @ dying
        return _State(
            float(self.deaths_total @ coefficients - self.death_weight @ np.log(total)),
            self.deaths_total - expected,
            weighted_cross_product(self.x, risk * self._sum_while_at_risk(hazard)) - of_means,
            risk,
            hazard,
            at_risk,
            dying,
        )

    def unit_scores(self, state: _State, design: Design) -> Array:
        """The weighted score residuals, added up by sampling unit without a table of their own."""
        unit, unit_count = design.unit_of_row, len(design.stratum_of_unit)
        mean = self.means(state)
        per_death = mean * state.hazard[:, None]
        before = self._total_before(per_death)
        exposure = self._sum_while_at_risk(state.hazard)
        leaving, entering = (
            sparse.coo_array((state.risk, (unit, slot)), shape=(unit_count, len(before)))
            for slot in (self.after_last, self.first)
        )
        scores = leaving @ before - entering @ before
        scores -= group_sums(unit, unit_count, state.risk * exposure) @ self.x
        expected = self._within_tie(mean) / self.tie_count[:, None]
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
    return np.searchsorted(ordered, distinct.round(9), side="right")[codes]


def _maximise(likelihood: _PartialLikelihood) -> tuple[Array, _State]:
    spread = likelihood.spread
    coefficients: Array = np.zeros(len(spread))
    state = likelihood.evaluate(coefficients)
    if not len(coefficients):
        return coefficients, state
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
