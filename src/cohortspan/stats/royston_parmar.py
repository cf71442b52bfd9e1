"""Royston and Parmar's survival model: the log cumulative hazard is a spline in log time.

lifelines has the proportional form, but no design-based errors, and differentiates automatically,
which is too slow for 700,000 people.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.blocks import add_by_group, row_blocks
from cohortspan.stats.newton import Derivatives, orthonormal_basis, step_uphill
from cohortspan.stats.survey import Design

_MAX_ITERATIONS = 60


@dataclass(frozen=True)
class SplineTerms:
    """The columns that change with time: a baseline spline, then one for each varying effect.

    Knots are times, the two boundaries included. Two knots make a straight line in log time.
    """

    knots: Array
    varying_knots: Array

    def at(self, times: Array, varying: Array) -> tuple[Array, Array]:
        """The columns, and their slopes in log time."""
        distinct, index = np.unique(times, return_inverse=True)
        baseline = _natural_spline(np.log(distinct), np.log(self.knots))
        effect = _natural_spline(np.log(distinct), np.log(self.varying_knots))
        values, slopes = (
            np.column_stack([base[index], *(own[index] * z[:, None] for z in varying.T)])
            for base, own in zip(baseline, effect, strict=True)
        )
        return values, slopes


@dataclass(frozen=True)
class RoystonParmar(Fit):
    """Coefficients run: spline terms, intercept, varying covariates, other covariates."""

    terms: SplineTerms
    varying_count: int

    def log_hazard_ratios(self, times: ArrayLike, contrast: Array | None = None) -> Fit:
        """For each varying covariate in turn at 1 against all at 0, the ratio at each time.

        These are ratios of hazards, not of cumulative hazards. Errors are by the delta method.
        `contrast` has a row per ratio: how the other covariates differ between the two people.
        """
        when = np.asarray(times, dtype=float)
        varying = np.repeat(np.eye(self.varying_count), len(when), axis=0)
        when = np.tile(when, self.varying_count)
        (exposed, exposed_gradient), (reference, reference_gradient) = (
            self._log_hazard(when, z) for z in (varying, 0 * varying)
        )
        others = self.coefficients[exposed_gradient.shape[1] :]
        if contrast is None:
            contrast = np.zeros((len(when), len(others)))
        gradient = np.hstack([exposed_gradient - reference_gradient, contrast])
        return Fit(exposed - reference + contrast @ others, gradient @ self.covariance @ gradient.T)

    def _log_hazard(self, times: Array, varying: Array) -> tuple[Array, Array]:
        values, slopes = self.terms.at(times, varying)
        slope = slopes @ self.coefficients[: slopes.shape[1]]
        if not (slope > 0).all():
            raise FitError("the Royston-Parmar model's hazard is negative at some ages")
        columns = np.column_stack([values, np.ones(len(times)), varying])
        log_hazard = columns @ self.coefficients[: columns.shape[1]] + np.log(slope / times)
        columns[:, : slopes.shape[1]] += slopes / slope[:, None]
        return log_hazard, columns


def centile_knots(death_times: ArrayLike, degrees_of_freedom: int) -> Array:
    """The first and last death, and evenly spaced centiles between them."""
    knots = np.quantile(np.asarray(death_times, float), np.linspace(0, 1, degrees_of_freedom + 1))
    if not (np.diff(knots) > 0).all():
        raise FitError("there are too few distinct death times for a spline")
    return knots


def fit_royston_parmar(
    terms: SplineTerms,
    varying: ArrayLike,
    covariates: ArrayLike,
    entry: ArrayLike,
    exit_: ArrayLike,
    died: ArrayLike,
    weights: ArrayLike | None = None,
    design: Design | None = None,
) -> RoystonParmar:
    """Fit rows at risk on (entry, exit]. The effects of `varying` change with time.

    The covariance is design-based where a design is given, and else the inverse information.
    """
    z = np.asarray(varying, dtype=float)
    others = np.asarray(covariates)
    # Single precision stays single, since this is the largest array.
    is_single = others.dtype == np.float32 and (z == z.astype(np.float32)).all()
    fixed = np.hstack([np.ones((len(z), 1)), z, others], dtype=np.float32 if is_single else float)
    start, stop = np.asarray(entry, dtype=float), np.asarray(exit_, dtype=float)
    weight = np.ones(len(z)) if weights is None else np.asarray(weights, dtype=float)
    if not ((stop > start) & (start >= 0) & (weight > 0)).all() or not np.isfinite(fixed).all():
        raise ValueError("every row needs exit after entry, a positive weight and covariates")
    death = np.asarray(died, dtype=bool)
    if not death.any():
        raise FitError("there are no deaths")
    likelihood = _Likelihood(terms, z, fixed, start, stop, death, weight)
    coefficients, information = _maximise(likelihood)
    covariance = np.linalg.inv(information)
    if design is not None:
        meat = design.covariance_of_units(likelihood.unit_scores(coefficients, design))
        covariance = covariance @ meat @ covariance.T
    return RoystonParmar(coefficients, covariance, terms, z.shape[1])


def _natural_spline(x: Array, knots: Array) -> tuple[Array, Array]:
    """Royston and Parmar's basis, which is linear beyond the boundary knots, and its slopes."""
    beyond = np.maximum(x[:, None] - knots, 0)
    share = (knots[-1] - knots[1:-1]) / (knots[-1] - knots[0])
    values, slopes = (
        power[:, 1:-1] - share * power[:, :1] - (1 - share) * power[:, -1:]
        for power in (beyond**3, 3 * beyond**2)
    )
    return np.column_stack([x, values]), np.column_stack([np.ones_like(x), slopes])


class _Likelihood:
    def __init__(
        self,
        terms: SplineTerms,
        varying: Array,
        fixed: Array,
        start: Array,
        stop: Array,
        death: ArrayLike,
        weight: Array,
    ) -> None:
        self.fixed, self.weight, self.start, self.stop = fixed, weight, start, stop
        self.deaths = np.flatnonzero(death)
        self.at_exit, slopes = terms.at(stop, varying)
        self.slopes = slopes = slopes[self.deaths]
        self.at_entry = terms.at(np.where(start > 0, start, stop), varying)[0]
        self.at_death = np.column_stack([self.at_exit[self.deaths], fixed[self.deaths]])
        self.spline_count = slopes.shape[1]

    def weibull_start(self) -> Array:
        """The best Weibull model without covariates, among shapes from 1/4 to 16."""
        own = self.weight[self.deaths]
        shapes = 2.0 ** np.arange(-2, 4.1, 0.5)
        levels = np.log(
            [own.sum() / (self.weight @ (self.stop**k - self.start**k)) for k in shapes]
        )
        mean_log_time = np.average(np.log(self.stop[self.deaths]), weights=own)
        best = np.argmax(levels + np.log(shapes) + shapes * mean_log_time)
        coefficients = np.zeros(self.at_death.shape[1])
        coefficients[0], coefficients[self.spline_count] = shapes[best], levels[best]
        return coefficients

    def _parts(self, coefficients: Array) -> tuple[Array, Array, Array]:
        """Weighted cumulative hazards at exit and at entry, and the slope at each death."""
        spline, rest = np.split(coefficients, [self.spline_count])
        level = np.concatenate([self.fixed[rows] @ rest for rows in row_blocks(self.fixed)])
        leaving = self.weight * np.exp(level + self.at_exit @ spline)
        entering = self.weight * np.exp(level + self.at_entry @ spline) * (self.start > 0)
        return leaving, entering, self.slopes @ spline

    def derivatives(self, coefficients: Array) -> Derivatives:
        leaving, entering, slope = self._parts(coefficients)
        own, count = self.weight[self.deaths], self.spline_count
        gradient = own @ self.at_death
        gradient[:count] += (own / slope) @ self.slopes
        information = np.zeros((len(gradient), len(gradient)))
        information[:count, :count] = (self.slopes.T * (own / slope**2)) @ self.slopes
        for rows in row_blocks(self.fixed):
            at_exit, at_entry = self.at_exit[rows], self.at_entry[rows]
            out, into = at_exit * leaving[rows, None], at_entry * entering[rows, None]
            net = np.hstack(
                [out - into, self.fixed[rows] * (leaving[rows] - entering[rows])[:, None]]
            )
            information[:count, :count] += out.T @ at_exit - into.T @ at_entry
            information[:, count:] += net.T @ self.fixed[rows]
            gradient -= net.sum(axis=0)
        information[count:, :count] = information[:count, count:].T
        value = own @ (self.at_death @ coefficients + np.log(slope)) - (leaving - entering).sum()
        return Derivatives(float(value), gradient, information)

    def unit_scores(self, coefficients: Array, design: Design) -> Array:
        leaving, entering, slope = (part[:, None] for part in self._parts(coefficients))
        scores = np.zeros((len(design.stratum_of_unit), len(coefficients)))
        for rows in row_blocks(self.fixed):
            splines = self.at_entry[rows] * entering[rows] - self.at_exit[rows] * leaving[rows]
            own = np.hstack([splines, self.fixed[rows] * (entering[rows] - leaving[rows])])
            add_by_group(scores, design.unit_of_row[rows], own)
        for rows in row_blocks(self.at_death):
            own, dead = self.at_death[rows].astype(float), self.deaths[rows]
            own[:, : self.spline_count] += self.slopes[rows] / slope[rows]
            add_by_group(scores, design.unit_of_row[dead], own * self.weight[dead, None])
        return scores


def _maximise(likelihood: _Likelihood) -> tuple[Array, Array]:
    """Newton's method, with steps turned uphill: late entry makes the likelihood not concave."""
    # Taking the basis from the deaths also catches a group that has none.
    own = likelihood.weight[likelihood.deaths]
    try:
        basis = orthonormal_basis(likelihood.at_death, own)
    except FitError as error:
        raise FitError(f"among those who died, {error}") from error
    coefficients = likelihood.weibull_start()
    with np.errstate(all="ignore"):
        state = likelihood.derivatives(coefficients)
        for _ in range(_MAX_ITERATIONS):
            values, vectors = np.linalg.eigh(basis.T @ state.information @ basis / own.sum())
            slope = vectors.T @ basis.T @ state.gradient / own.sum()
            step = vectors @ (slope / np.maximum(np.abs(values), 1e-9))
            if np.abs(step).max() < 1e-5 and values[0] > 1e-9:
                return coefficients + basis @ step, state.information
            step = basis @ step / max(1.0, np.abs(step).max())
            if (found := step_uphill(likelihood.derivatives, coefficients, step, state)) is None:
                break
            coefficients, state = found
    raise FitError("the Royston-Parmar model did not converge")
