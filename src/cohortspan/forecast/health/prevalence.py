"""The share in poor health at every age and year, fitted to surveys and carried forward.

    log odds = age curve(sex) + smoking and obesity of the cohort + the rest of the cohort's effect
               + drift + spells that fade

A round's own noise and a questionnaire's step belong to the survey and not to the population, so
they are fitted and then left out.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, logit

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates, random_stream
from cohortspan.forecast.health.surveys import Surveys, ages_within
from cohortspan.forecast.life_table import AGES, OPEN_AGE, person_years
from cohortspan.forecast.steady_risks import steady_risks
from cohortspan.stats.base import Array
from cohortspan.stats.smoothing import Block, curvature_basis, fit_penalised_logit

Years = NDArray[np.int64]

# In log odds of poor health, for a year smoked before 40 and a point of obesity: what odds ratios
# of about 1.7 and 2 imply, give or take a quarter. Cohorts mimic age and period, so the data alone
# cannot pin these down.
_RISK_MEANS = np.array([0.025, 0.007])
_RISK_SPREAD = 0.25
ADULTHOOD = np.interp(AGES, [20, 40], [0, 1])
"""How much of a cohort's effect shows at each age."""
_COHORT_WIDTH = 6
_DRIFT_KEPT = 0.95
_SPELL_KEPT = 0.8
# The yearly pace may wander by about as much as the drifts that US surveys have shown.
_FUTURE_PACE_SPREAD = 0.006
_CELL_NOISE = 0.01
# An estimated spread starts as if it had been seen in this many cases.
_FIRM, _LOOSE = 10, 2

_MALE = np.array([[-0.5], [0.5]])
_OLDER = (AGES.clip(18, 85) - 55) / 30
LEVEL, TILT, BEND, SEX = range(4)
_SHAPES = np.array(np.broadcast_arrays(1, _OLDER, 2 * _OLDER**2 - 1, _MALE))
"""The ways in which a period moves the log odds, over (shape, sex, age)."""
_LINE = np.column_stack([np.ones(len(AGES)), (AGES - 55) / 30])
# Surveys ask less about children under 5, and find less.
_UNDER_5 = expit(4.5 - AGES)[:, None]
_CURVATURE = curvature_basis(AGES + 0.5, 0, OPEN_AGE + 1, 5)
_AGE_TERMS = (
    Block(np.array([_LINE, _LINE]), 10),
    Block(np.array([_UNDER_5, _UNDER_5]), 1),
    Block(np.array([_CURVATURE, _CURVATURE]), 0.05, _LOOSE),
    Block(_MALE[..., None] * _LINE, 0.5),
    Block(_MALE[..., None] * _CURVATURE, 0.02, _LOOSE),
)
"""Their columns are over (sex, age, column)."""


@dataclass(frozen=True)
class Prevalence:
    """The parts of the log odds. Paths run along the last axis, and 0 is the point estimate."""

    years: Years
    by_age: Array
    """Over (age, sex, path)."""
    by_birth: Array
    """Over (birth year, sex, path), from 110 years before the first of `years`."""
    drift: Array
    spells: Array
    """Both over (shape, year, path)."""
    risk_coefficients: Array
    """Over (risk, path)."""
    round_noise: float
    """How far a round strays beyond its sampling error, as a standard deviation."""

    def at(self, years: Years, ages: NDArray[np.int64] = AGES) -> Array:
        """The share in poor health in mid-year, over (path, sex, year, age), in Fortran order."""
        rows = years - self.years[0]
        odds = self.by_birth[rows + OPEN_AGE - ages[:, None]]
        is_young = ADULTHOOD[ages] < 1
        odds[is_young] *= _single(ADULTHOOD[ages[is_young], None, None, None])
        odds += self.by_age[ages, None]
        odds += _spread(self.drift[:, rows] + self.spells[:, rows], ages)
        np.exp(np.negative(odds, out=odds), out=odds)
        odds += 1
        return np.reciprocal(odds, out=odds).T

    def pace(self, years: Years, ages: NDArray[np.int64]) -> Array:
        """The yearly change in log odds at each adult age, spells aside. The axes are `at`'s."""
        rows = years - self.years[0]
        born = rows + OPEN_AGE - ages[:, None]
        cohorts = (self.by_birth[born + 1] - self.by_birth[born - 1]) / 2
        cohorts *= _single(ADULTHOOD[ages, None, None, None])
        return (cohorts + _spread(np.gradient(self.drift, axis=1)[:, rows], ages)).T

    def central(self) -> Prevalence:
        """The point estimate alone."""
        parts = ("by_age", "by_birth", "drift", "spells", "risk_coefficients")
        return replace(self, **{name: getattr(self, name)[..., :1] for name in parts})


def _spread(periods: Array, ages: NDArray[np.int64]) -> Array:
    """From (shape, year, path) to (age, year, sex, path)."""
    tilt, bend = _single(_SHAPES[[TILT, BEND], 0][:, ages, None, None])
    shared = tilt * periods[TILT] + bend * periods[BEND]
    return shared[:, :, None] + (periods[LEVEL, :, None] + _single(_MALE) * periods[SEX, :, None])


def _single(values: Array) -> Array:
    """Seven digits are plenty for a survey's share, and halve the work on each path."""
    return np.ascontiguousarray(values, np.float32)


@dataclass(frozen=True)
class _Period:
    kind: Literal["drift", "spell", "shock", "step", "round"]
    shape: int
    block: Block
    """Its columns are over (year, column)."""


def fit_prevalence(
    surveys: Surveys,
    deaths: DeathRates,
    histories: pd.DataFrame,
    settings: Settings,
    simulations: int,
    questionnaire: int | None = None,
) -> Prevalence:
    """From the first round to `last_projection_year`, at the latest questionnaire's level.

    `deaths` only weight the ages within a group. `histories` may have no rows.
    """
    surveys.require_ages()
    surveys = surveys.pooled()
    cells = surveys.cells
    last_year = int(cells.last_year.max())
    years = np.arange(cells.first_year.min(), max(last_year, settings.last_projection_year) + 1)
    births = np.arange(years[0] - OPEN_AGE, years[-1] + 1)
    sex = (cells.sex == SEXES[1]).to_numpy(int)
    middle = (cells.first_year + cells.last_year).to_numpy() // 2
    weights = _age_weights(cells, sex, middle, deaths)
    born = middle[:, None] - AGES - births[0]
    of_births = np.zeros((len(cells), len(births)))
    np.put_along_axis(of_births, born, weights * ADULTHOOD, axis=1)
    in_round = _in_round(cells, years)
    shapes = np.einsum("ca,kca->kc", weights, _SHAPES[:, sex])

    def of_sex(shares: Array, columns: Array) -> Array:
        return np.where(sex[:, None], shares @ columns[1], shares @ columns[0])

    risks = _risks(histories, births, of_births.sum(axis=0))
    knots = np.arange(births[0], last_year + 1, _COHORT_WIDTH)
    bumps = np.exp(-(((births[:, None] - knots) / _COHORT_WIDTH) ** 2) / 2) / np.pi**0.25
    cohort_terms = (Block(risks, _RISK_SPREAD), Block(np.array([bumps, bumps]), 0.05, _FIRM))
    reported = surveys.questionnaire if questionnaire is None else questionnaire
    periods = list(_periods(surveys, years, in_round, reported, settings))
    blocks = [
        *(replace(term, columns=of_sex(weights, term.columns)) for term in _AGE_TERMS),
        *(replace(term, columns=of_sex(of_births, term.columns)) for term in cohort_terms),
        *(
            replace(term.block, columns=in_round @ term.block.columns * shapes[term.shape, :, None])
            for term in periods
        ),
        _question_changes(cells, weights, reported),
    ]
    ends = np.cumsum([block.columns.shape[1] for block in blocks])
    age_count, cohort_count = ends[len(_AGE_TERMS) - 1], ends[len(_AGE_TERMS) + 1]
    by_age, by_birth = (
        np.concatenate([term.columns for term in terms], axis=-1)
        for terms in (_AGE_TERMS, cohort_terms)
    )
    prior = np.zeros(ends[-1])
    prior[age_count : age_count + len(_RISK_MEANS)] = 1

    def group_means(coefficients: Array, predictor: Array) -> Array:
        """A group's share is the mean of its ages' shares, and not that of their log odds."""
        curve = (by_age @ coefficients[:age_count])[sex]
        curve += (by_birth @ coefficients[age_count:cohort_count])[sex[:, None], born] * ADULTHOOD
        curve += (predictor - np.sum(weights * curve, axis=1))[:, None]
        return logit(np.sum(weights * expit(curve), axis=1))

    fit, spreads = fit_penalised_logit(
        blocks,
        cells.prevalence.to_numpy(),
        cells.information.to_numpy(),
        prior_means=prior,
        cell_noise=_CELL_NOISE,
        bend=group_means,
    )
    # The measure's name is left out, so that the same survey under another name draws the same.
    rng = random_stream(settings, "prevalence", surveys.population, last_year)
    noise = np.zeros((len(prior), simulations + 1))
    noise[:, 1:] = rng.standard_normal((len(prior), simulations))
    drawn = fit.coefficients[:, None] + np.linalg.cholesky(fit.covariance) @ noise

    moves = {kind: np.zeros((len(_SHAPES), len(years), simulations + 1)) for kind in _REAL}
    spell_spreads, round_noise = {}, 0.0
    first = len(_AGE_TERMS) + len(cohort_terms)
    for number, term in enumerate(periods, first):
        own = drawn[ends[number - 1] : ends[number]]
        if term.kind in moves:
            moves[term.kind][term.shape] += term.block.columns @ own
        if term.kind == "spell":
            spell_spreads[term.shape] = spreads[number]
        elif term.kind == "round":
            round_noise = float(spreads[number])
    future = slice(last_year + 1 - years[0], None)
    _add_news(moves["drift"][:, future], moves["spell"][:, future], spell_spreads, rng)
    return Prevalence(
        years,
        _single((by_age @ drawn[:age_count]).swapaxes(0, 1)),
        _single((by_birth @ drawn[age_count:cohort_count]).swapaxes(0, 1)),
        _single(moves["drift"]),
        _single(moves["spell"] + moves["shock"]),
        drawn[age_count : age_count + len(_RISK_MEANS)] * _RISK_MEANS[:, None],
        round_noise,
    )


_REAL = ("drift", "spell", "shock")


def _periods(
    surveys: Surveys, years: Years, in_round: Array, reported: int, settings: Settings
) -> Iterator[_Period]:
    cells = surveys.cells
    firsts = np.unique(cells.first_year, return_index=True)[1]
    rounds = (in_round[firsts] > 0).T.astype(float)
    if len(firsts) == 1:
        return
    ahead = years - cells.last_year.max()
    damped = _DRIFT_KEPT * (1 - _DRIFT_KEPT ** ahead.clip(min=0)) / (1 - _DRIFT_KEPT)
    clock = (ahead.clip(max=0) + damped)[:, None]
    for shape, spread in ((LEVEL, 0.015), (TILT, 0.015), (BEND, 0.003)):
        yield _Period("drift", shape, Block(clock, spread))
    yield _Period("drift", SEX, Block(clock, 0.002, _LOOSE))

    since = years[:, None] - years[ahead <= 0]
    fading = np.where(since >= 0, _SPELL_KEPT ** since.clip(min=0), 0)
    fading[:, 0] /= np.sqrt(1 - _SPELL_KEPT**2)
    for shape in (LEVEL, TILT):
        yield _Period("spell", shape, Block(fading, 0.01, _FIRM))

    shocked = rounds[:, surveys.is_shock(settings).to_numpy()[firsts]]
    for shape, spread in ((LEVEL, 0.2), (TILT, 0.1), (SEX, 0.03)):
        yield _Period("shock", shape, Block(shocked, spread))

    asked = cells.questionnaire_year.to_numpy()[firsts]
    latest_round = np.searchsorted(cells.first_year.to_numpy()[firsts], years, side="right") - 1
    breaks = np.unique(asked)[1:]
    steps = (asked[latest_round, None] >= breaks).astype(float) - (reported >= breaks)
    yield _Period("step", LEVEL, Block(steps, 0.5))
    yield _Period("step", TILT, Block(steps, 0.1))
    yield _Period("step", SEX, Block(steps, 0.03, _LOOSE))

    # Until its record says otherwise, a round strays by its sampling error over again.
    spread = (cells.information * cells.prevalence * (1 - cells.prevalence)).sum() / len(firsts)
    yield _Period(
        "round", LEVEL, Block(rounds, np.sqrt(1 / max(spread, 100) + _CELL_NOISE**2), _FIRM)
    )


def _question_changes(cells: pd.DataFrame, weights: Array, reported: int) -> Block:
    """A step at the age from which an earlier questionnaire asked another question."""
    ages = cells.question_changes_at_age.where(cells.questionnaire_year != reported).to_numpy()
    asked = cells.questionnaire_year.to_numpy()
    share = np.sum(weights * (ages[:, None] <= AGES), axis=1)
    return Block(share[:, None] * (asked[:, None] == np.unique(asked[share > 0])), 0.5)


def _add_news(
    drift: Array, spells: Array, spreads: dict[int, float], rng: np.random.Generator
) -> None:
    """To the future years: new spells as large as the past's, and a pace that wanders.

    Years are drawn in order, so a longer projection leaves the earlier ones as they were.
    """
    _, horizon, paths = drift.shape
    news = rng.standard_normal((horizon, len(spreads) + 1, paths - 1))
    sizes = np.array([*spreads.values(), _FUTURE_PACE_SPREAD * np.sqrt(1 - _DRIFT_KEPT**2)])
    kept = np.array([*[_SPELL_KEPT] * len(spreads), _DRIFT_KEPT])
    news *= sizes[:, None]
    for year in range(1, horizon):
        news[year] += kept[:, None] * news[year - 1]
    spells[list(spreads), :, 1:] += news[:, :-1].swapaxes(0, 1)
    drift[LEVEL, :, 1:] += news[:, -1].cumsum(axis=0)


def _in_round(cells: pd.DataFrame, years: Years) -> Array:
    """Each year's share of each cell's round, over (cell, year)."""
    first, last = (cells[name].to_numpy()[:, None] for name in ("first_year", "last_year"))
    return ((first <= years) & (years <= last)) / (last - first + 1)


def _age_weights(cells: pd.DataFrame, sex: Years, years: Years, deaths: DeathRates) -> Array:
    """Each age's share of its group: by exposures, or else by the life table's years lived."""
    nearest = np.abs(years[:, None] - deaths.years).argmin(axis=1)
    used, position = np.unique(nearest, return_inverse=True)
    lived = person_years(deaths.rates[:, used])[1]
    exposures = deaths.exposures[:, used]
    is_counted = np.all(exposures[..., :90] > 0, axis=-1, keepdims=True)
    people = np.where(is_counted, np.nan_to_num(exposures) + 1e-9, lived + 1e-300)
    weights = ages_within(cells) * people[sex, position]
    return weights / weights.sum(axis=1, keepdims=True)


def _risks(histories: pd.DataFrame, births: Years, surveyed: Array) -> Array:
    """The expected effects over (sex, birth year, risk), from the surveyed cohorts' mean."""
    risks = steady_risks(histories, histories, births, np.array([0]))[..., 0]
    risks = risks - np.average(risks, axis=-1, weights=surveyed + 1e-12)[..., None]
    return np.moveaxis(risks, 0, -1) * _RISK_MEANS
