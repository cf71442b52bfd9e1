"""Transition rates projected by Lee-Carter with cohort covariates, on one joint random walk."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, logit

from cohortspan.config.settings import MIN_FIT_YEARS, Settings
from cohortspan.forecast.base import fit_years, random_stream
from cohortspan.forecast.health.prevalence import Prevalence
from cohortspan.forecast.mortality.path_rates import MAX_RATE
from cohortspan.forecast.mortality.rate_model import RateModel
from cohortspan.forecast.mortality.specifications import covariates
from cohortspan.forecast.paths import walk
from cohortspan.stats.base import Array, FitError
from cohortspan.stats.multistate import Transitions, advance
from cohortspan.studies.base import MOST_PATHS
from cohortspan.studies.health.series import HealthPaths, HealthSeries, table_ages
from cohortspan.studies.health.variants import AS_PUBLISHED, Variant

_STEP_LAG = 5


@dataclass(frozen=True)
class FittingWindow:
    """What every specification is fitted to: the series smoothed anew within the fitted years."""

    series: HealthSeries
    settings: Settings
    simulations: int
    variant: Variant
    smoothed: Prevalence
    past: HealthPaths

    @classmethod
    def cut(cls, series: HealthSeries, settings: Settings, simulations: int) -> FittingWindow:
        series, simulations = series.for_fitting(settings), min(simulations, MOST_PATHS)
        series.require_transitions()
        years = fit_years(series.spanned_years, settings)
        if len(years) < MIN_FIT_YEARS:
            raise FitError(f"it needs death rates for {MIN_FIT_YEARS} of its years")
        smoothed = series.smoothed(settings, simulations)
        past = series.observe(smoothed, years, settings)
        return cls(series, settings, simulations, AS_PUBLISHED, smoothed, past)

    def under(self, variant: Variant) -> FittingWindow:
        """The point estimate alone, with one assumption changed."""
        smoothed = self.smoothed.central()
        past = self.series.observe(smoothed, self.past.years, self.settings, variant)
        return replace(self, simulations=0, variant=variant, smoothed=smoothed, past=past)

    @property
    def future_years(self) -> NDArray[np.int64]:
        return np.arange(self.past.years[-1] + 1, self.settings.last_projection_year + 1)

    def forecast(self, model: str, histories: pd.DataFrame) -> HealthForecast:
        years, ages, rates = self.past.years, table_ages(self.settings), self.past.rates
        purpose = (*self.series.labels.values(), model, str(years[-1]))
        rng = random_stream(self.settings, "health", *purpose)
        terms = covariates(histories, model, years, ages)
        # The two death rates differ by a ratio that is fixed in time, so one fit serves both.
        onset, death = (
            RateModel.estimate(
                model, np.log(rate), terms, years, ages, self.settings, self.simulations, rng
            )
            for rate in (rates.onset, rates.healthy_death)
        )
        start = np.moveaxis(logit(self.past.start_prevalence), 1, 0)
        series = [onset.index, death.index, *start]
        lag = min(_STEP_LAG, len(years) // 3)
        changes = walk(years, series, len(self.future_years), rng, lag)
        start_prevalence = np.moveaxis(expit(start[..., -1:] + changes[2:]), 0, 1)
        return HealthForecast(self, onset, death, changes[0], changes[1], start_prevalence)


@dataclass(frozen=True)
class HealthForecast:
    window: FittingWindow
    onset: RateModel
    healthy_death: RateModel
    onset_change: Array
    death_change: Array
    start_prevalence: Array

    def project(self, histories: pd.DataFrame) -> HealthPaths:
        """Every scenario's histories meet the same draws."""
        window, terms = self.window, self.covariates(histories)
        ratio = window.series.hazard_ratio(window.settings, window.simulations, window.variant)
        healthy_death = self.healthy_death.project(self.death_change, terms).all_paths()
        unhealthy_death = np.multiply(healthy_death, ratio, order="F")
        if unhealthy_death.max() > MAX_RATE:
            np.minimum(unhealthy_death, MAX_RATE, out=unhealthy_death)
        rates = Transitions(
            self.onset.project(self.onset_change, terms).all_paths(),
            healthy_death,
            unhealthy_death,
            window.past.rates.recovery[:, :, -1:],
        )
        start = self.start_prevalence
        opening, prevalence, reached = _follow_cohorts(window.past.end_prevalence, start, rates)
        deaths = unhealthy_death - healthy_death
        deaths *= prevalence
        deaths += healthy_death
        return HealthPaths(window.future_years, rates, opening, prevalence, deaths, reached)

    def is_outside_fitted_range(self, histories: pd.DataFrame) -> NDArray[np.bool_]:
        """Over (sex, future year, age)."""
        terms = self.covariates(histories)
        return self.onset.is_outside_fitted_range(terms, self.window.settings)

    def covariates(self, histories: pd.DataFrame) -> Array:
        """All that the projection takes from the histories."""
        return covariates(histories, self.onset.model, self.window.future_years, self.onset.ages)


def _follow_cohorts(
    reached: Array, start_prevalence: Array, rates: Transitions
) -> tuple[Array, Array, Array]:
    """Opening, mid-year and final prevalence, as cohorts age through the rates and others enter."""
    opening = np.empty_like(rates.onset)
    prevalence, recovery = np.empty_like(rates.onset), np.asfortranarray(rates.recovery[:, :, 0])
    for year in range(prevalence.shape[2]):
        before = np.empty(opening[:, :, year].shape, order="F")
        before[..., 0], before[..., 1:] = start_prevalence[:, :, year], reached[..., :-1]
        onset, healthy_death, unhealthy_death = (
            np.asfortranarray(rate[:, :, year])
            for rate in (rates.onset, rates.healthy_death, rates.unhealthy_death)
        )
        this_year = Transitions(onset, healthy_death, unhealthy_death, recovery)
        healthy, unhealthy = advance(1 - before, before, this_year)
        reached = unhealthy / (healthy + unhealthy)
        opening[:, :, year], prevalence[:, :, year] = before, (before + reached) / 2
    return opening, prevalence, reached
