"""Forecasts of healthy life expectancy from every past origin, beside the surveys' own figures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import ndtri

from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import (
    BACKTESTS,
    NO_CHANGE,
    SIMULATIONS,
    Backtest,
    forecast_and_bounds,
    histories_by_origin,
    origins,
)
from cohortspan.forecast.base import SEXES, STATUS, DeathRates, random_stream
from cohortspan.forecast.health.direct import Round, direct_years, rounds_by_year
from cohortspan.forecast.health.outlook import MIN_ROUNDS
from cohortspan.forecast.health.prevalence import Prevalence, age_weights, fit_prevalence
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.life_table import AGES, by_age, person_years
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.selection import PREVALENCE_TREND, default_model
from cohortspan.forecast.mortality.window import Window
from cohortspan.forecast.paths import with_point_estimate
from cohortspan.runtime.cache import kept_between_builds
from cohortspan.runtime.tables import FrameParts, collect
from cohortspan.stats.base import Array, FitError

TABLES = {"backtests": BACKTESTS, "status": STATUS}
MEASURE = "healthy_life_expectancy"
LAST_PREVALENCE = "last_prevalence"
AGE = 65
_DESIGNED_ON = (("USA", "self_rated_health"), ("USA", "brfss_self_rated_health"))
_LAST_DESIGN_ORIGIN = 2017


@dataclass(frozen=True)
class _FromOrigin:
    paths: Array
    """Healthy years at 65 as the survey would find them, over (path, sex, horizon)."""
    lived: Array
    """The point forecast of the years lived at each age from 65, over (sex, horizon, age)."""


def backtest_tables(
    prevalence: pd.DataFrame,
    death_rates: pd.DataFrame,
    observations: pd.DataFrame,
    settings: Settings,
) -> dict[str, pa.Table]:
    """From the cohorts' `observations`, each backtest makes the histories of its own day."""

    def parts() -> FrameParts:
        for population, rows in death_rates.groupby("population"):
            deaths, measures = DeathRates.from_frame(rows), []
            own = prevalence[prevalence.population == population]
            for _, cells in own.groupby("health_measure"):
                # The forecast itself reports a measure that it cannot use.
                with suppress(FitError):
                    (surveys := Surveys.from_frame(cells)).require_ages()
                    measures.append(surveys)
            if measures:
                histories = histories_by_origin(observations, deaths, settings)
                model = default_model(settings)
                yield from backtest_parts(measures, deaths, model, histories, settings)

    return collect(TABLES, parts())


def backtest_parts(
    measures: Sequence[Surveys],
    deaths: DeathRates,
    model: str,
    histories: Mapping[int, pd.DataFrame],
    settings: Settings,
) -> FrameParts:
    """One population's measures, with deaths forecast by `model` from each origin's `histories`."""
    outcomes = {surveys.measure: _Outcomes(surveys, deaths, settings) for surveys in measures}
    for origin, at_origin in origins(deaths.years, settings):
        known = [one.known_at(origin, at_origin) for one in outcomes.values()]
        if tested := [surveys for surveys in known if surveys]:
            past = deaths.only(deaths.years[deaths.years <= origin])
            own = histories.get(origin, pd.DataFrame())
            with suppress(FitError):
                for measure, forecast in _forecasts(tested, past, model, own, at_origin).items():
                    outcomes[measure].add(origin, forecast)
    for one in outcomes.values():
        yield from one.parts()


class _Outcomes:
    """One measure's direct figures, and the forecasts that are scored against them."""

    def __init__(self, surveys: Surveys, deaths: DeathRates, settings: Settings) -> None:
        self._surveys, self._settings = surveys.pooled(), settings
        self._as_given, self._deaths, rounds = surveys, deaths, rounds_by_year(surveys)
        years = np.intersect1d(surveys.years, deaths.years)
        survivors, lived = person_years(deaths.only(years).rates)
        direct = np.empty((2, len(SEXES), len(years)))
        for at, year in enumerate(years):
            for sex, own in enumerate(rounds[year]):
                figure, error = direct_years([own], [lived[sex, at]], survivors[sex, at])
                direct[:, sex, at] = figure[AGE], error[AGE]
        is_known = ~np.isnan(direct).any(axis=(0, 1))
        self._years, (figures, self._errors) = years[is_known], direct[..., is_known]
        self._backtest = Backtest(
            self._years,
            figures[..., None],
            [(MEASURE, AGE)],
            self._settings,
            **surveys.labels,
        )

    def known_at(self, origin: int, at_origin: Settings) -> Surveys | None:
        """The rounds to fit, if one ends in the origin year and a later one can test them."""
        is_tested = (self._years > origin) & (self._years <= at_origin.last_projection_year)
        if origin not in self._years or not is_tested.any():
            return None
        known = self._surveys.for_fitting(at_origin)
        return known if known.round_count >= MIN_ROUNDS and known.years[-1] == origin else None

    def add(self, origin: int, forecast: _FromOrigin) -> None:
        """The bounds are for the survey's figure, so they hold its sampling error too."""
        future = origin + 1 + np.arange(forecast.lived.shape[1])
        sampling = [np.interp(future, self._years, errors) for errors in self._errors]
        rng = random_stream(self._settings, "survey error", self._surveys.population, origin)
        normal = rng.permutation(ndtri((np.arange(SIMULATIONS) + 0.5) / SIMULATIONS))
        error = with_point_estimate(normal)[:, None, None] * np.array(sampling)
        # Where rounds overlap, the origin year's own figure may hold answers from later years.
        ended = self._as_given.only(self._as_given.cells.last_year == origin)
        healthy = 1 - np.array([one.shares[None, AGE:] for one in rounds_by_year(ended)[origin]])
        lived_then = person_years(self._deaths.only(np.array([origin])).rates[..., AGE:], AGE)[1]
        latest = np.sum(lived_then * healthy, axis=-1)[None]
        paths = {
            PREVALENCE_TREND: forecast.paths + error,
            LAST_PREVALENCE: np.sum(forecast.lived * healthy, axis=-1)[None],
            NO_CHANGE: latest.repeat(len(future), axis=2),
        }
        self._backtest.add(
            origin, {model: forecast_and_bounds(one[..., None]) for model, one in paths.items()}
        )

    def parts(self) -> FrameParts:
        surveys = self._surveys
        needs = (
            f"Needs {MIN_ROUNDS} survey rounds that cover age {AGE}, a forecast of death rates "
            "from the last of them, and a later round."
        )
        was_seen = (surveys.population, surveys.measure) in _DESIGNED_ON
        for name, rows in self._backtest.parts(f"{surveys.measure}: {MEASURE}", needs):
            if name == "backtests":
                rows["is_design_origin"] = was_seen & (rows.origin_year <= _LAST_DESIGN_ORIGIN)
            if name != "quality":
                yield name, rows


@kept_between_builds
def _forecasts(
    measures: list[Surveys],
    deaths: DeathRates,
    model: str,
    histories: pd.DataFrame,
    settings: Settings,
) -> dict[str, _FromOrigin]:
    """Each is at the level of its own day's questionnaire."""
    window = Window.cut(deaths, histories, settings)
    rates = fit_model(model, window, SIMULATIONS).death_rates(histories)
    lived = person_years(by_age(rates[..., AGE:]), AGE)[1]
    forecasts = {}
    for surveys in measures:
        with suppress(FitError):
            fitted = fit_prevalence(surveys, deaths, histories, settings, SIMULATIONS)
            shares = fitted.at(window.future_years, AGES[AGE:])
            forecasts[surveys.measure] = _FromOrigin(
                np.sum(lived * (1 - shares - _grouping(fitted, surveys, deaths)), axis=-1),
                lived[0],
            )
    return forecasts


def _grouping(fitted: Prevalence, surveys: Surveys, deaths: DeathRates) -> Array:
    """What holding the last round's age groups level adds to prevalence, over (sex, 1, age).

    The direct figure holds them level, which is worth up to 0.2 years where the last is 75+. A
    forecast that did not would be scored on that difference.
    """
    cells = surveys.cells[surveys.cells.first_year == surveys.cells.first_year.max()]
    curves = fitted.central().at(surveys.years[-1:])[0, :, 0]
    weights, sex, gaps = age_weights(cells, deaths), cells.is_male.to_numpy(int), []
    for number, curve in enumerate(curves):
        means = weights[sex == number] @ curve
        gaps.append(Round.of(weights[sex == number] > 0, means, 0 * means).shares - curve)
    return np.array(gaps)[:, None, AGE:]
