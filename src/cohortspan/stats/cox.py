"""Cox regression with weights, late entry, strata and Efron's ties.

statsmodels' PHReg takes no survey weights. Risk-set sums here are running totals over the distinct
death times, so an iteration costs a few passes over the rows however long follow-up is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.blocks import LazyMatrix, add_by_group, row_blocks, weighted_cross_product
from cohortspan.stats.newton import Derivatives, step_uphill
from cohortspan.stats.survey import Design, group_sums

_MAX_ITERATIONS = 30
_FEWEST_ROWS = 10_000
_FEWEST_ROWS_TO_THIN = 200_000
# Covariates with more cells than this are centred afresh at each pass, and never copied whole.
_MOST_CELLS_KEPT = 12_000_000


def fit_cox(
    covariates: ArrayLike | LazyMatrix,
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
    start = _rough_fit(covariates, entry, exit_, died, weights, strata)
    coefficients, state = _maximise(likelihood, start)
    if design is None:
        return Fit(coefficients, np.linalg.inv(state.information))
    bread = np.linalg.inv(state.information)
    meat = design.covariance_of_units(likelihood.unit_scores(state, design))
    return Fit(coefficients, bread @ meat @ bread)


def _rough_fit(covariates: ArrayLike | LazyMatrix, *columns: ArrayLike | None) -> Array | None:
    """Coefficients from a sixteenth of a large sample, which spare the whole of it a step."""
    if isinstance(covariates, LazyMatrix) or np.shape(covariates)[0] < _FEWEST_ROWS_TO_THIN:
        return None
    thinned: list[Any] = [c if c is None else np.asarray(c)[::16] for c in (covariates, *columns)]
    try:
        return _maximise(_PartialLikelihood(*thinned))[0]
    except FitError:
        return None


def log_partial_likelihood(
    covariates: ArrayLike, entry: ArrayLike, exit_: ArrayLike, died: ArrayLike, strata: ArrayLike
) -> float:
    """The unweighted likelihood at its maximum, for likelihood-ratio tests."""
    likelihood = _PartialLikelihood(covariates, entry, exit_, died, None, strata)
    return _maximise(likelihood)[1].log_likelihood


def fit_baselines(
    covariates: ArrayLike | LazyMatrix,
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
    means = likelihood.sum_of_means(state, state.hazard)
    slopes = np.add.reduceat(means, likelihood.stratum_starts) / cumulative[:, None]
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


@dataclass(frozen=True)
class _Block:
    """Some rows' centred covariates, with matrices whose values are filled in at each pass."""

    rows: slice
    x: Array
    dead: NDArray[np.intp]
    x_of_dead: Array
    changes: sparse.csc_array
    """Who joins and who leaves the risk set at each time."""
    dying: sparse.csc_array

    def add_by_time(self, sums: Array, risk: Array) -> None:
        """Risk, then risk times `x`: the change in its total, and its total over those who die."""
        self.changes.data[0::2], self.changes.data[1::2] = risk, -risk
        self.dying.data[:] = risk[self.dead]
        for total, matrix, x in (
            (sums[0], self.changes, self.x),
            (sums[1], self.dying, self.x_of_dead),
        ):
            total[:, 0] += matrix @ np.ones(len(x))
            total[:, 1:] += matrix @ x


class _PartialLikelihood:
    def __init__(
        self,
        covariates: ArrayLike | LazyMatrix,
        entry: ArrayLike,
        exit_: ArrayLike,
        died: ArrayLike,
        weights: ArrayLike | None,
        strata: ArrayLike | None,
    ) -> None:
        x = covariates if isinstance(covariates, LazyMatrix) else np.asarray(covariates)
        self.weight = np.ones(x.shape[0]) if weights is None else np.array(weights, dtype=float)
        start, stop = np.asarray(entry, dtype=float), np.asarray(exit_, dtype=float)
        self.died = np.asarray(died, dtype=bool)
        self.deaths = np.flatnonzero(self.died)
        self.stratum = (
            np.zeros(len(start), dtype=np.intp)
            if strata is None
            else pd.factorize(np.asarray(strata), sort=True, use_na_sentinel=False)[0]
        )
        sizes = np.bincount(self.stratum)
        self.centres = np.zeros((len(sizes), x.shape[1]))
        for rows in row_blocks(x, _FEWEST_ROWS + len(sizes)):
            own = self.stratum[rows]
            by_stratum = group_sums(own, len(sizes)) if len(sizes) > 1 else np.ones((1, len(own)))
            self.centres += by_stratum @ np.asarray(x[rows], dtype=float) / sizes[:, None]
        is_valid = (stop - start > 5e-10) & (self.weight > 0)
        if not (is_valid.all() and np.isfinite(self.centres).all()):
            raise ValueError("every row needs exit after entry, a positive weight and covariates")
        if not len(self.deaths):
            raise FitError("there are no deaths")
        self._index_times(start, stop)
        self._index_ties()
        self._x = x
        is_kept = x.shape[0] * x.shape[1] <= _MOST_CELLS_KEPT
        self._kept = list(self._make_blocks(np.empty(x.shape))) if is_kept else None
        self.deaths_total, squares = np.zeros((2, x.shape[1]))
        for block in self._blocks():
            self.deaths_total += self.weight[block.rows][block.dead] @ block.x_of_dead
            squares += np.einsum("ij,ij->j", block.x, block.x)
        self.spread = np.sqrt(squares / len(start))

    def _blocks(self) -> Iterable[_Block]:
        return self._kept or self._make_blocks()

    def _make_blocks(self, store: Array | None = None) -> Iterator[_Block]:
        """Each block is long beside the tables by time that it adds to."""
        times = self.by_time.shape[0]
        for rows in row_blocks(self._x, _FEWEST_ROWS + times):
            stratum = self.stratum[rows] if len(self.centres) > 1 else 0
            out = None if store is None else store[rows]
            x = np.subtract(
                self._x[rows], self.centres[stratum], out, dtype=float, casting="unsafe", order="C"
            )
            dead = np.flatnonzero(self.died[rows])
            moves = np.column_stack([self.first[rows], self.after_last[rows]]).ravel()
            changes = sparse.csc_array(
                (np.empty(len(moves)), moves, 2 * np.arange(len(x) + 1)), (times, len(x))
            )
            dying = group_sums(self.after_last[rows][dead] - 1, times)
            yield _Block(rows, x, dead, x.take(dead, axis=0), changes, dying)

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
        self.stratum_starts = np.append(0, self.stratum_ends[:-1] + 1)
        self.time_of_death = self.after_last[self.deaths] - 1
        self.by_time = group_sums(self.time_of_death, len(slots))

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
        starts = self.stratum_starts
        per_time[self.stratum_ends] = 0
        per_time[self.stratum_ends] = -np.add.reduceat(per_time, starts, axis=0)
        running = np.cumsum(per_time, axis=0)
        left_over = np.concatenate([np.zeros_like(running[:1]), running[self.stratum_ends[:-1]]])
        return running - np.repeat(left_over, self.stratum_ends + 1 - starts, axis=0)

    def _sum_while_at_risk(self, per_death: Array) -> Array:
        per_time = self.by_time @ per_death
        before = self._running_total(per_time) - per_time
        total = before.take(self.after_last) - before.take(self.first)
        # Those who die at a tied time are at risk for only part of it.
        total[self.deaths] -= self._within_tie(self.tie_share * per_death)
        return total

    def sum_of_means(self, state: _State, per_death: Array) -> Array:
        """Per time, a weighted sum over its deaths of the mean covariates of their risk sets."""
        scaled = per_death * state.hazard / self.death_weight
        whole, lost = self.by_time @ scaled, self.by_time @ (scaled * self.tie_share)
        return state.at_risk * whole[:, None] - state.dying * lost[:, None]

    def evaluate(self, coefficients: Array) -> _State:
        risk = np.empty(len(self.weight))
        sums = np.zeros((2, self.by_time.shape[0], 1 + len(coefficients)))
        for block in self._blocks():
            risk[block.rows] = self.weight[block.rows] * np.exp(block.x @ coefficients)
            block.add_by_time(sums, risk[block.rows])
        at_risk, dying = self._running_total(sums[0]), sums[1]
        # By Efron's rule, each tied death's risk set has lost a share of those who die with it.
        share = self.tie_share
        total = at_risk[self.time_of_death, 0] - share * dying[self.time_of_death, 0]
        hazard, at_risk, dying = self.death_weight / total, at_risk[:, 1:], dying[:, 1:]
        # Sums over deaths are taken time by time, since there are far fewer times than deaths.
        plain, mixed, tied = (self.by_time @ (hazard / total * share**n) for n in range(3))
        cross = (at_risk.T * mixed) @ dying
        information = cross + cross.T - (at_risk.T * plain) @ at_risk - (dying.T * tied) @ dying
        exposure = risk * self._sum_while_at_risk(hazard)
        for block in self._blocks():
            information += weighted_cross_product(block.x, exposure[block.rows])
        expected = self.by_time @ hazard @ at_risk - self.by_time @ (hazard * share) @ dying
        value = float(self.deaths_total @ coefficients - self.death_weight @ np.log(total))
        return _State(
            value, self.deaths_total - expected, information, risk, hazard, at_risk, dying
        )

    def unit_scores(self, state: _State, design: Design) -> Array:
        """The weighted score residuals, added up by sampling unit without a table of their own."""
        per_time = self.sum_of_means(state, state.hazard)
        before = self._running_total(per_time) - per_time
        expected = self.sum_of_means(state, 1 / self.tie_count)
        missed = self.sum_of_means(state, state.hazard * self.tie_share)
        residual = self.weight * self.died - state.risk * self._sum_while_at_risk(state.hazard)
        scores = np.zeros((len(design.stratum_of_unit), len(self.spread)))
        for block in self._blocks():
            rows, x, dead = block.rows, block.x, block.dead
            risk, after_last = state.risk[rows, None], self.after_last[rows]
            own = residual[rows, None] * x + risk * (before[after_last] - before[self.first[rows]])
            time = after_last[dead] - 1
            own[dead] -= self.weight[rows][dead, None] * expected[time] + risk[dead] * missed[time]
            add_by_group(scores, design.unit_of_row[rows], own)
        return scores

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


def _maximise(likelihood: _PartialLikelihood, start: Array | None = None) -> tuple[Array, _State]:
    spread = likelihood.spread
    coefficients: Array = np.zeros(len(spread)) if start is None else start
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
