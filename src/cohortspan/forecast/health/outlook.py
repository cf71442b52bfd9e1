"""One health measure in one population, observed and then forecast on the mortality paths."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.health.direct import leaps
from cohortspan.forecast.health.pairing import paired
from cohortspan.forecast.health.prevalence import Prevalence, fit_prevalence
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.runtime.cache import shared_within_build
from cohortspan.stats.base import Array, FitError

MIN_ROUNDS = 8
_HEADLINES = ("activity_limitation", "self_rated_health")
_MOST_UNHEALTHY = 0.9999


@dataclass(frozen=True)
class HealthOutlook:
    """Paths are read a slab of years at a time, as the mortality outlook's are."""

    surveys: Surveys
    mortality: Outlook
    histories: pd.DataFrame
    """The baseline's cohort histories, or no rows."""
    settings: Settings

    @classmethod
    def fit(
        cls,
        surveys: Surveys,
        mortality: Outlook,
        histories: pd.DataFrame | None = None,
        settings: Settings | None = None,
        future_only: bool = False,
    ) -> HealthOutlook:
        """Histories and settings are the mortality forecast's, unless they are given."""
        surveys.require_ages()
        if not np.isin(surveys.years, mortality.years).any():
            raise FitError("it needs death rates for one of its survey years")
        if histories is None:
            histories = mortality.window.histories if mortality.window else pd.DataFrame()
        outlook = cls(surveys, mortality, histories, settings or mortality.settings)
        # A fit that fails should do so here, and not halfway through a table.
        _ = future_only or outlook.past, outlook.obstacle or outlook.trend
        return outlook

    @cached_property
    def fitted_surveys(self) -> Surveys:
        return self.surveys.for_fitting(self.settings)

    @cached_property
    def obstacle(self) -> str | None:
        """Why there is no forecast, if there is none."""
        if (count := self.fitted_surveys.round_count) < MIN_ROUNDS:
            return f"it needs {MIN_ROUNDS} survey rounds outside the shock years, and has {count}"
        try:
            self.fitted_surveys.require_ages()
        except FitError as error:
            return str(error)
        return None if self.mortality.fitted else "its death rates are not forecast"

    @cached_property
    def questionnaire(self) -> int:
        """The one whose level is reported: the latest that a shock does not cloud."""
        return (
            self.fitted_surveys if len(self.fitted_surveys.cells) else self.surveys
        ).questionnaire

    @cached_property
    def first_age(self) -> int:
        return (self.surveys if self.obstacle else self.fitted_surveys).first_age

    @cached_property
    def past(self) -> Prevalence:
        """Fitted to every round, for the years up to the last survey."""
        if not self.obstacle and len(self.fitted_surveys.cells) == len(self.surveys.cells):
            return self.trend
        return shared_within_build(
            ("past", self._inputs), lambda: self._fit(self.surveys, self.last_survey_year)
        )

    @cached_property
    def trend(self) -> Prevalence:
        """Fitted to the rounds that may set a trend, for the years after the last survey."""
        if self.obstacle:
            raise FitError(self.obstacle)

        def fit() -> Prevalence:
            trend = self._fit(self.fitted_surveys, self.settings.last_projection_year)
            return paired(trend, self.mortality, self.first_age)

        return shared_within_build(("trend", self._inputs), fit)

    @property
    def _inputs(self) -> HealthOutlook:
        """Without what has been worked out from them."""
        return replace(self, surveys=replace(self.surveys), mortality=self.mortality.inputs)

    @cached_property
    def last_survey_year(self) -> int:
        return int(self.surveys.cells.last_year.max())

    @cached_property
    def years(self) -> Years:
        """Those with a figure. A measure that is not forecast has only its own survey years."""
        years, surveyed = self.mortality.years, self.surveys.years
        return years[np.isin(years, surveyed) if self.obstacle else years >= surveyed[0]]

    @cached_property
    def observed_years(self) -> Years:
        """Those with observed deaths, up to the last survey."""
        years = np.intersect1d(self.years, self.mortality.observed.years)
        return years[years <= self.last_survey_year]

    def prevalence(self, years: Years, ages: NDArray[np.int64] = AGES) -> Array:
        """The share in poor health over (path, sex, year, age), for a run of ages.

        Path 0 is the point estimate. Years that are not among `years`, and ages under `first_age`,
        were never surveyed and mean nothing.
        """
        years = years.clip(self.years[0], self.last_survey_year if self.obstacle else None)
        is_past = years <= self.last_survey_year
        if is_past.all() or not is_past.any():
            return (self.past if is_past.all() else self.trend).at(years, ages)
        parts = self.past.at(years[is_past], ages), self.trend.at(years[~is_past], ages)
        return np.concatenate(parts, axis=2)

    def note(self) -> str:
        """What someone who quotes the figures should know."""
        cells, fitted = self.surveys.cells, self.fitted_surveys.years
        sentences = [
            f"Not forecast: {self.obstacle}."
            if self.obstacle
            else f"Its trend is fitted to {fitted[0]}-{fitted[-1]}."
        ]
        if cells.questionnaire_year.nunique() > 1:
            which = f"the questionnaire of {self.questionnaire}"
            sentences += [
                f"Every year is at the level of {which if self.questionnaire else 'the first'}."
            ]
        youngest = cells.groupby("first_year").age_start.min()
        if youngest.iloc[-1] > self.first_age:
            lenders = ", ".join(map(str, youngest.index[youngest <= self.first_age]))
            sentences += [f"The pattern under age {youngest.iloc[-1]} is borrowed from {lenders}."]
        return " ".join(sentences + self.doubts)

    @cached_property
    def doubts(self) -> list[str]:
        if not len(self.fitted_surveys.cells) or not (years := leaps(self.fitted_surveys)):
            return []
        return [
            f"Prevalence leaps in {', '.join(map(str, years))}. If the survey changed then, "
            "declare it in questionnaire_year, or the change will be taken for a trend."
        ]

    def _fit(self, surveys: Surveys, last_year: int) -> Prevalence:
        deaths = self.mortality.observed
        settings = self.settings.model_copy(update={"last_projection_year": last_year})
        return fit_prevalence(
            surveys, deaths, self.histories, settings, settings.simulations, self.questionnaire
        )


def scaled_shares(shares: Array, ratios: Array) -> Array:
    """Shares in poor health under a scenario, short of making everyone unhealthy."""
    scaled = np.multiply(shares, ratios, dtype=shares.dtype)
    if scaled.max() <= _MOST_UNHEALTHY:
        return scaled
    return np.minimum(scaled, np.maximum(shares, _MOST_UNHEALTHY), out=scaled)


def headline(outlooks: Iterable[HealthOutlook]) -> HealthOutlook:
    """A population's main measure: one that is forecast, NHIS's first, then the longest series."""

    def rank(outlook: HealthOutlook) -> tuple[bool, int, int, str]:
        measure = outlook.surveys.measure
        place = _HEADLINES.index(measure) if measure in _HEADLINES else len(_HEADLINES)
        return outlook.obstacle is not None, place, -outlook.surveys.round_count, measure

    return min(outlooks, key=rank)
