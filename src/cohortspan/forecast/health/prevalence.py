"""The share in poor health at every age and year, fitted to surveys and carried forward.

    log odds = age curve + the cohort's smoking, obesity and remainder + drift + spells that fade

A round's own noise and a questionnaire's step belong to the survey and not to the population, so
they are fitted and then left out.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, logit

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import DeathRates, random_stream
from cohortspan.forecast.health import terms
from cohortspan.forecast.health.surveys import Surveys, ages_within
from cohortspan.forecast.health.terms import ADULTHOOD, KNOTS, MALE, MOVES, PeriodTerm, Years
from cohortspan.forecast.life_table import AGES, OPEN_AGE, person_years
from cohortspan.stats.base import Array, Fit
from cohortspan.stats.even_draws import FEW_PATHS
from cohortspan.stats.smoothing import Block, fit_penalised_logit

# The yearly pace may come to differ from the drift by about as much as US surveys have drifted.
_FUTURE_PACE_SPREAD = 0.006


@dataclass(frozen=True)
class Prevalence:
    """The parts of the log odds. Paths run along the last axis, and 0 is the point estimate."""

    years: Years
    by_age: Array
    """Over (age, sex, path)."""
    by_birth: Array
    """Over (birth year, sex, path), from 110 years before the first of `years`."""
    moves: Array
    """The drift, spells and shocks together, over (move, year, path)."""
    drift: Array
    """The yearly change in the years that were surveyed, over (move, path)."""
    drift_left: Array
    """The share of that change which each year keeps."""
    wandering: Array
    """What each future year adds to the change at all ages, over (year, path)."""
    risk_coefficients: Array
    """Over (risk, path)."""

    def at(self, years: Years, ages: NDArray[np.int64] = AGES) -> Array:
        """The share in poor health in mid-year, over (path, sex, year, age), in Fortran order."""
        rows = years - self.years[0]
        odds = self.by_birth[rows + OPEN_AGE - ages[:, None]]
        is_young = ADULTHOOD[ages] < 1
        odds[is_young] *= _single(ADULTHOOD[ages[is_young], None, None, None])
        odds += self.by_age[ages, None]
        _add_moves(odds, self.moves[:, rows], ages)
        np.exp(np.negative(odds, out=odds), out=odds)
        odds += 1
        return np.reciprocal(odds, out=odds).T

    def pace(self, years: Years, ages: NDArray[np.int64]) -> Array:
        """The yearly change in log odds at each adult age, spells aside. The axes are `at`'s."""
        rows = years - self.years[0]
        born = rows + OPEN_AGE - ages[:, None]
        change = self.by_birth[born + 1] - self.by_birth[born - 1]
        change *= _single(ADULTHOOD[ages, None, None, None] / 2)
        change += self.wandering[rows, None]
        _add_moves(change, self.drift[:, None] * self.drift_left[rows, None], ages)
        return change.T

    def central(self) -> Prevalence:
        """The point estimate alone."""
        return self.on_paths(np.array([0]))

    def on_paths(self, paths: NDArray[np.int64]) -> Prevalence:
        parts = ("by_age", "by_birth", "moves", "drift", "wandering", "risk_coefficients")
        return replace(self, **{name: getattr(self, name).take(paths, axis=-1) for name in parts})


def _add_moves(log_odds: Array, moves: Array, ages: NDArray[np.int64]) -> None:
    """`log_odds` are over (age, year, sex, path). A product of matrices would be no faster, and its
    rounding would depend on which years were asked for together."""
    position = np.interp(ages, KNOTS, np.arange(len(KNOTS)))
    below = position.astype(int).clip(max=len(KNOTS) - 2)
    at_knots = moves[:-1, :, None] + _single(MALE) * moves[-1, :, None]
    rises = np.diff(at_knots, axis=0)
    for at_age, knot, share in zip(log_odds, below, _single(position - below), strict=True):
        at_age += at_knots[knot]
        at_age += share * rises[knot]


def _single(values: Array) -> Array:
    """Seven digits are plenty for a survey's share, and halve the work on each path."""
    return np.ascontiguousarray(values, np.float32)


def fit_prevalence(
    surveys: Surveys,
    deaths: DeathRates,
    histories: pd.DataFrame,
    settings: Settings,
    simulations: int,
    questionnaire: int | None = None,
) -> Prevalence:
    """From the first round to `last_projection_year`, by default at the latest questionnaire.

    `deaths` only weight the ages within a group. `histories` may have no rows.
    """
    surveys.require_ages()
    level = surveys.questionnaire if questionnaire is None else questionnaire
    model = _Model(surveys.pooled(), deaths, histories, settings, level)
    # The measure's name is left out, so that the same survey under another name draws the same.
    rng = random_stream(settings, "prevalence", surveys.population, model.last_year)
    return model.simulate(*model.fit(), simulations, rng)


class _Model:
    """The terms, averaged over each cell's ages and years."""

    def __init__(
        self,
        surveys: Surveys,
        deaths: DeathRates,
        histories: pd.DataFrame,
        settings: Settings,
        questionnaire: int,
    ) -> None:
        self._cells = cells = surveys.cells
        first, last = cells.first_year.to_numpy(), cells.last_year.to_numpy()
        self.last_year = int(last.max())
        self._years = np.arange(first.min(), max(last.max(), settings.last_projection_year) + 1)
        self._sex, middle = cells.is_male.to_numpy(int), (first + last) // 2
        self._weights = weights = age_weights(cells, deaths)
        self._counted = np.nonzero(weights)

        births = np.arange(self._years[0] - OPEN_AGE, self._years[-1] + 1)
        self._born = middle[:, None] - AGES - births[0]
        of_births = np.zeros((len(cells), len(births)))
        np.put_along_axis(of_births, self._born, weights * ADULTHOOD, axis=1)
        cohorts = terms.cohort_terms(histories, births, of_births.sum(axis=0), self.last_year)
        self._by_age, self._by_birth = (
            np.concatenate([term.columns for term in group], axis=-1)
            for group in (terms.age_terms(), cohorts)
        )
        self._periods = list(terms.period_terms(surveys, self._years, questionnaire, settings))
        in_round = (first[:, None] <= self._years) & (self._years <= last[:, None])
        in_round = in_round / in_round.sum(axis=1, keepdims=True)
        moves = np.einsum("ca,mca->cm", weights, MOVES[:, self._sex])

        def of_period(term: PeriodTerm) -> Block:
            columns = (moves @ term.patterns)[:, :, None] * (in_round @ term.block.columns)[:, None]
            return replace(term.block, columns=columns.reshape(len(cells), -1))

        self._blocks = [
            *(self._of_sex(weights, term) for term in terms.age_terms()),
            *(self._of_sex(of_births, term) for term in cohorts),
            terms.question_changes(cells, weights, questionnaire),
            *map(of_period, self._periods),
        ]
        self._ages = slice(self._by_age.shape[-1])
        self._births = slice(self._ages.stop, self._ages.stop + self._by_birth.shape[-1])
        self._risks = slice(self._ages.stop, self._ages.stop + len(terms.RISK_MEANS))

    def _of_sex(self, shares: Array, term: Block) -> Block:
        women, men = shares @ term.columns
        return replace(term, columns=np.where(self._sex[:, None], men, women))

    def fit(self) -> tuple[Fit, Array]:
        expected = np.zeros(sum(block.columns.shape[1] for block in self._blocks))
        expected[self._risks] = 1
        shares, sizes = (self._cells[name].to_numpy() for name in ("prevalence", "information"))
        return fit_penalised_logit(
            self._blocks, shares, sizes, expected, terms.CELL_NOISE, self._group_log_odds
        )

    def _group_log_odds(self, coefficients: Array, mean_log_odds: Array) -> Array:
        """A group's share is the mean of its ages' shares, and not that of their log odds."""
        cell, age = self._counted
        sex, weights = self._sex[cell], self._weights[cell, age]
        cohorts = self._by_birth @ coefficients[self._births]
        curve = (self._by_age @ coefficients[self._ages])[sex, age]
        curve += cohorts[sex, self._born[cell, age]] * ADULTHOOD[age]
        curve += (mean_log_odds - np.bincount(cell, weights * curve))[cell]
        return logit(np.bincount(cell, weights * expit(curve)))

    def simulate(
        self, fit: Fit, spreads: Array, simulations: int, rng: np.random.Generator
    ) -> Prevalence:
        drawn = np.repeat(fit.coefficients[:, None], simulations + 1, axis=1)
        if simulations:
            noise = _centred(rng.standard_normal((len(drawn), simulations), np.float32))
            drawn[:, 1:] += _single(np.linalg.cholesky(fit.covariance)) @ noise
        moves = np.zeros((len(MOVES), len(self._years), simulations + 1), np.float32)
        drift, wandering = np.zeros_like(moves[:, 0]), np.zeros_like(moves[:1])
        future = np.s_[:, self.last_year + 1 - self._years[0] :, 1:]
        ends = np.cumsum([block.columns.shape[1] for block in self._blocks])
        for number, term in enumerate(self._periods, len(self._blocks) - len(self._periods)):
            if term.kind in ("step", "round"):
                continue
            own = drawn[ends[number - 1] : ends[number]]
            own = own.reshape(term.patterns.shape[1], -1, simulations + 1)
            by_year = term.block.columns @ own
            if term.kind == "drift":
                drift += term.patterns @ own[:, 0]
            elif term.kind == "spell":
                news = _news(by_year[future].shape, terms.SPELL_KEPT, rng)
                by_year[future] += spreads[number] * news
            for move, pattern in zip(*np.nonzero(term.patterns), strict=True):
                moves[move] += term.patterns[move, pattern] * by_year[pattern]
        size = _FUTURE_PACE_SPREAD * np.sqrt(1 - terms.DRIFT_KEPT**2)
        wandering[future] = size * _news(wandering[future].shape, terms.DRIFT_KEPT, rng)
        moves[: len(KNOTS)] += wandering.cumsum(axis=1)
        return Prevalence(
            self._years,
            _single((self._by_age @ drawn[self._ages]).swapaxes(0, 1)),
            _single((self._by_birth @ drawn[self._births]).swapaxes(0, 1)),
            moves,
            drift,
            _single(terms.DRIFT_KEPT ** (self._years - self.last_year).clip(min=0)),
            wandering[0],
            drawn[self._risks] * terms.RISK_MEANS[:, None],
        )


def _centred(draws: Array) -> Array:
    """With no mean over the paths, by which chance would shift both bounds of every interval."""
    return draws - draws.mean(axis=-1, keepdims=True) if draws.shape[-1] > FEW_PATHS else draws


def _news(shape: tuple[int, ...], kept: float, rng: np.random.Generator) -> Array:
    """Standard surprises that fade, over (pattern, future year, path).

    Years are drawn in order, so a longer projection leaves the earlier ones as they were.
    """
    patterns, years, paths = shape
    news = _centred(rng.spawn(1)[0].standard_normal((years, patterns, paths)))
    for year in range(1, years):
        news[year] += kept * news[year - 1]
    return news.swapaxes(0, 1)


def age_weights(cells: pd.DataFrame, deaths: DeathRates) -> Array:
    """Each age's share of its cell: by the nearest year's exposures, or else by its life table."""
    years = (cells.first_year.to_numpy() + cells.last_year.to_numpy()) // 2
    nearest = np.abs(years[:, None] - deaths.years).argmin(axis=1)
    used, position = np.unique(nearest, return_inverse=True)
    lived, exposures = person_years(deaths.rates[:, used])[1], deaths.exposures[:, used]
    is_counted = np.all(exposures[..., :90] > 0, axis=-1, keepdims=True)
    people = np.where(is_counted, np.nan_to_num(exposures) + 1e-9, lived + 1e-300)
    weights = ages_within(cells) * people[cells.is_male.to_numpy(int), position]
    return weights / weights.sum(axis=1, keepdims=True)
