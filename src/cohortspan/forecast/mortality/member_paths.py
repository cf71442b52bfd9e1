"""The combination's simulated paths, drawn so that a thousand of them give steady bounds.

Every path follows one member. Of its thousands of random numbers, a few weighted sums decide
whether its life expectancy is beyond a bound, and those sums are spread evenly over the paths.
"""

from __future__ import annotations

import numpy as np

from cohortspan.forecast.mortality.age_period_cohort import AgePeriodCohort
from cohortspan.forecast.mortality.age_profile import TO_SINGLE_AGES, years_at_stake
from cohortspan.forecast.mortality.measures import HEADLINE_AGES
from cohortspan.forecast.mortality.window import Window
from cohortspan.stats.base import Z_95, Array
from cohortspan.stats.even_draws import FEW_PATHS, spread_evenly
from cohortspan.stats.improvement import GROUPS

_EVEN_YEARS = 42
# Three years in each decade are evened out, and those between follow them closely.
_LAST_DIGITS = (0, 3, 7)
_PATHS_PER_BLOCK = 1024


def even_years(simulations: int) -> int:
    """How far ahead the draws are spread evenly.

    It must not depend on how far the forecast runs, or a longer one would change the early years.
    """
    return _EVEN_YEARS if simulations > FEW_PATHS else 0


def draw_members(
    members: list[AgePeriodCohort],
    weights: Array,
    window: Window,
    simulations: int,
    rng: np.random.Generator,
) -> tuple[Array, Array, Array]:
    """A `Combination`'s coefficients, remainder and departures, at the window's future years.

    Members have paths in proportion to their weights. Path 0 is their weighted mean.
    """
    is_wanted = np.isin(members[0].years_ahead, window.future_years)
    later = slice(len(window.future_years) - is_wanted.sum(), None)
    points = [member.paths(np.zeros((1, member.draw_count))) for member in members]
    [estimate], [expected] = (np.tensordot(weights, part, 1) for part in zip(*points, strict=True))
    coefficients = np.tile(estimate, (simulations + 1, 1))
    remainder = np.zeros((2, len(window.future_years), GROUPS))
    remainder[:, later] = expected[:, is_wanted]
    departures = np.zeros((*remainder.shape, simulations + 1), np.float32)
    follows = np.searchsorted(weights.cumsum(), (np.arange(simulations) + 0.5) / simulations)
    # Shuffled, so that any first few paths are a fair sample.
    follows = rng.permutation(follows)
    for number, (member, own) in enumerate(zip(members, rng.spawn(len(members)), strict=True)):
        is_even = even_years(simulations) > 0
        sums = _deciding_sums(member, window.with_shocks.rates[:, -1]) if is_even else None
        paths = 1 + np.flatnonzero(follows == number)
        blocks = np.array_split(paths, len(paths) // _PATHS_PER_BLOCK + 1) if len(paths) else []
        for block, stream in zip(blocks, own.spawn(len(blocks)), strict=True):
            # Years are drawn in order, so a longer projection leaves the earlier ones as they were.
            draws = stream.standard_normal((member.draw_count, len(block))).T
            if sums is not None:
                early = draws[:, : sums.shape[1]]
                early[:] = spread_evenly(early, sums)
            coefficients[block], changes = member.paths(draws)
            changes -= expected
            departures[:, later, :, block] = np.moveaxis(changes[:, :, is_wanted], 0, -1)
    return coefficients, remainder, departures


def _deciding_sums(member: AgePeriodCohort, last_rates: Array) -> Array:
    """Weights on the early years' draws for each bound of life expectancy, over (bound, draw).

    Life expectancy is not a straight line in the log rates, so its slope is taken at the bound.
    """
    years = np.flatnonzero(np.isin(member.years_ahead[:_EVEN_YEARS] % 10, _LAST_DIGITS))
    grid = np.meshgrid(years, [0, 1], HEADLINE_AGES[::2], [-Z_95, Z_95], indexing="ij")
    year, sex, age, distance = (axis.ravel() for axis in grid)
    bound = np.arange(len(year))
    draws: Array = np.zeros((len(bound), member.drivers + _EVEN_YEARS * 2 * GROUPS))
    for _ in range(2):
        changes = member.whole_changes(draws)[bound, sex, year]
        weights = np.zeros((len(bound), 2, _EVEN_YEARS, GROUPS))
        rates = last_rates[sex] * np.exp(changes @ TO_SINGLE_AGES)
        weights[bound, sex, year] = years_at_stake(rates, age)
        draws = member.weights_on_draws(weights)
        draws *= (distance / np.linalg.norm(draws, axis=1))[:, None]
    by_sex = (draws * np.sign(distance)[:, None]).reshape(len(years), 2, -1, draws.shape[1])
    with_both = np.concatenate([by_sex, by_sex.sum(axis=1, keepdims=True)], axis=1)
    return with_both.reshape(-1, draws.shape[1])
