"""One of the specifications, fitted to a rate by sex, year and age, with its errors drawn."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.mortality.path_rates import PathRates
from cohortspan.forecast.mortality.specifications import SPECIFICATIONS, is_beyond
from cohortspan.forecast.paths import with_point_estimate
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array, draw_normal
from cohortspan.stats.lee_carter import LeeCarter, fit_lee_carter

_FITTED = {"population": str, "outcome": str, "health_measure": str, "model": str}
FIT_STATISTICS = Columns(
    **_FITTED,
    first_year=int,
    last_year=int,
    jump_off=str,
    cell_count=int,
    parameter_count=int,
    root_mean_squared_error=float,
    adjusted_r_squared=float,
)
LEE_CARTER_TERMS = Columns(**_FITTED, term=str, sex=str, age=int, year=int, value=float)


@dataclass(frozen=True)
class RateModel:
    """A fitted specification, with its parameters drawn once for each path."""

    model: str
    years: NDArray[np.int64]
    ages: NDArray[np.int64]
    fit: LeeCarter
    fitted_covariates: Array
    coefficients: Array
    standard_errors: Array
    level: Array
    sensitivity: Array
    index: Array
    jump_off: Array
    """Log rates in the last year, less the covariates' part."""

    @classmethod
    def estimate(
        cls,
        model: str,
        log_rates: Array,
        terms: Array,
        years: NDArray[np.int64],
        ages: NDArray[np.int64],
        settings: Settings,
        simulations: int,
        rng: np.random.Generator,
    ) -> RateModel:
        """Fit to `log_rates`: one path if they are known, else one for each draw of their error.

        Ages from `start_age` to `end_age` set the coefficients and the index. Any others follow
        that index with a level and a sensitivity of their own.
        """
        core = slice(settings.start_age - ages[0], settings.end_age - ages[0])
        fit = fit_lee_carter(log_rates[0, ..., core], terms[:, :, core])
        cohorts = (years[:, None] - ages[core]) // 5
        shifts, covariance = _coefficient_errors(
            fit, log_rates[..., core], cohorts, simulations, rng
        )
        coefficients = fit.coefficients + shifts.reshape(simulations + 1, *fit.coefficients.shape)

        # The trend is refitted on each path, since it offsets much of the coefficients' error.
        level, index, sensitivity, last = _trend(log_rates, terms, coefficients, fit, core)
        fitted = sensitivity * index[:, -1, None, None]
        jump_off = level + (last if settings.jump_off == "observed" else fitted)
        errors = np.sqrt(np.diag(covariance)).reshape(fit.coefficients.shape)
        return cls(
            model,
            years,
            ages,
            fit,
            terms,
            coefficients,
            errors,
            level,
            sensitivity,
            index,
            jump_off,
        )

    def project(self, index_change: Array, terms: Array) -> PathRates:
        """The rates, from the index's change since the last fitted year."""
        central = _cohort_effect(terms, self.coefficients[:1])[0] + self.jump_off[0, :, None]
        central += self.sensitivity[0, :, None] * index_change[0, :, None]
        jump_off, sensitivity, coefficients, index, terms = (
            np.ascontiguousarray(values, np.float32)
            for values in (
                np.moveaxis(self.jump_off - self.jump_off[0], 0, -1),
                np.moveaxis(self.sensitivity, 0, -1),
                np.moveaxis(self.coefficients - self.coefficients[0], 0, -1),
                index_change.T,
                terms,
            )
        )

        def departures(sex: int, year: int) -> Array:
            change = sensitivity[sex] * index[year]
            change -= change[:, :1].copy()
            change += jump_off[sex]
            if terms.size:
                change += np.dot(terms[sex, year], coefficients[sex])
            return change

        return PathRates(np.exp(central.clip(max=100)), departures, len(index_change))

    def is_outside_fitted_range(self, terms: Array, settings: Settings) -> NDArray[np.bool_]:
        """Over (sex, year, fitted age): whether a covariate lies beyond any that the fit saw."""
        core = (self.ages >= settings.start_age) & (self.ages < settings.end_age)
        return is_beyond(self.fitted_covariates[:, :, core], terms[:, :, core])

    def describe(self, settings: Settings, **labels: Any) -> dict[str, pd.DataFrame]:
        """Rows for the tables of coefficients, fit statistics and age and period terms."""
        labels["model"] = self.model
        statistics = {
            "first_year": self.years[0],
            "last_year": self.years[-1],
            "jump_off": settings.jump_off,
            "cell_count": self.fit.residuals.size,
            "parameter_count": self.fit.parameter_count,
            "root_mean_squared_error": np.sqrt(np.mean(self.fit.residuals**2)),
            "adjusted_r_squared": self.fit.adjusted_r_squared,
        }
        by_age = {"term": ["level", "sensitivity"], "sex": SEXES, "age": self.ages}
        terms = [
            grid_frame(by_age, value=[self.level[0], self.sensitivity[0]]),
            grid_frame({"year": self.years}, term="index", sex="both", value=self.index[0]),
        ]
        return {
            "coefficients": grid_frame(
                {"sex": SEXES, "term": SPECIFICATIONS[self.model]},
                coefficient=self.fit.coefficients,
                standard_error=self.standard_errors,
                **labels,
            ),
            "fit_statistics": pd.DataFrame([statistics | labels]),
            "terms": pd.concat(terms).assign(**labels),
        }


def _cohort_effect(terms: Array, coefficients: Array) -> Array:
    sexes, years, ages, count = terms.shape
    effect = np.empty((len(coefficients), sexes, years * ages))
    for sex in range(sexes):
        np.matmul(coefficients[:, sex], terms[sex].reshape(years * ages, count).T, effect[:, sex])
    return effect.reshape(-1, sexes, years, ages)


def _trend(
    log_rates: Array, terms: Array, coefficients: Array, fit: LeeCarter, core: slice
) -> tuple[Array, Array, Array, Array]:
    """Each path's level, index, sensitivity and last year, once its cohort effects are taken out.

    The rates and the covariates are reduced apart, which spares an array of every path's years.
    """
    # Over (age, year, sex, path), which is how simulated rates lie in memory.
    rates, mean_terms = log_rates.T, terms.mean(axis=1, keepdims=True)
    mean_rates, terms = rates.mean(axis=1).T, terms - mean_terms
    along = np.einsum("stxj,sx->sjt", terms[:, :, core], fit.sensitivity)
    index = np.einsum("xtsp,sx->tp", rates[core], fit.sensitivity).T
    index = index - index.mean(axis=1, keepdims=True) - np.tensordot(coefficients, along, 2)
    if len(log_rates) == 1:
        sensitivity = np.tensordot(index, log_rates[0] - mean_rates[0, :, None], (1, 1))
    else:
        sensitivity = np.einsum("xtsp,tp->xsp", rates, np.ascontiguousarray(index.T)).T
    for term, coefficient in zip(np.moveaxis(terms, -1, 0), coefficients.T, strict=True):
        sensitivity -= np.tensordot(index, term, (1, 1)) * coefficient.T[..., None]
    sensitivity /= np.sum(index**2, axis=1)[:, None, None].clip(min=1e-300)
    level = mean_rates - _cohort_effect(mean_terms, coefficients)[:, :, 0]
    last = log_rates[:, :, -1] - mean_rates - _cohort_effect(terms[:, -1:], coefficients)[:, :, 0]
    return level, index, sensitivity, last


def _coefficient_errors(
    fit: LeeCarter,
    log_rates: Array,
    cohorts: NDArray[np.int64],
    simulations: int,
    rng: np.random.Generator,
) -> tuple[Array, Array]:
    """Each path's error in the coefficients, and its covariance.

    Residuals run along cohorts, so whole cohorts are left out in turn. That spread already holds
    some sampling error: only its excess over the sampling covariance is added to it.
    """
    size = fit.coefficients.size
    if not size:
        return np.zeros((simulations + 1, 0)), np.zeros((0, 0))
    sampled = fit.coefficient_shifts(log_rates) if len(log_rates) > 1 else np.zeros((1, size))
    sampled = sampled - sampled[0]
    sampling = sampled.T @ sampled / max(len(sampled) - 1, 1)
    # Whitening keeps the comparison of the two covariances free of the covariates' units.
    whiten = np.linalg.cholesky(fit.free_covariates.T @ fit.free_covariates)
    values, vectors = np.linalg.eigh(
        whiten.T @ (fit.clustered_covariance(cohorts) - sampling) @ whiten
    )
    excess, restore = (vectors * values.clip(min=0)) @ vectors.T, np.linalg.inv(whiten)
    noise = with_point_estimate(draw_normal(excess, simulations, rng) @ restore)
    return sampled + noise, sampling + restore.T @ excess @ restore
