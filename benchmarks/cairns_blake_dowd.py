"""The two-factor model of Cairns, Blake and Dowd (2006), as a rival on the scoreboard.

Each year's log odds of death are a straight line in age, fitted at 55 to 89 by binomial likelihood.
The line's level and slope follow a random walk with drift. It says nothing of younger ages.
"""

import numpy as np
from scipy.special import expit, logit

from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.mortality.window import Window, without_zeros
from cohortspan.forecast.paths import walk
from cohortspan.stats.base import Array

FIRST_AGE = 55
FITTED = slice(FIRST_AGE, 90)
_LINE = np.stack([np.ones(len(AGES)), AGES - 72])


def fit_lines(deaths: Array, exposures: Array) -> Array:
    """From tables over (..., age), the level and slope along a last axis, by Newton's method."""
    line, deaths = _LINE[:, FITTED], deaths[..., FITTED]
    entrants = exposures[..., FITTED] + deaths / 2
    factors = logit((deaths + 0.5) / (entrants + 1)) @ np.linalg.pinv(line)
    for _ in range(6):
        dying = expit(factors @ line)
        information = (line * (entrants * dying * (1 - dying))[..., None, :]) @ line.T
        score = (deaths - entrants * dying) @ line.T
        factors += np.linalg.solve(information, score[..., None])[..., 0]
    return factors


def death_rates(window: Window, simulations: int) -> Array:
    """Over (path, sex, year, age). Like our own models it starts from the last observed rates."""
    past, rng = window.past, window.random_stream("cairns_blake_dowd")
    factors = fit_lines(past.rates * past.exposures, past.exposures).swapaxes(1, 2)
    series = [np.tile(one, (simulations + 1, 1)) for one in factors.reshape(4, -1)]
    changes = walk(past.years, series, window.horizons[-1], rng)
    changes = changes.reshape(2, 2, simulations + 1, -1).transpose(2, 0, 3, 1)
    last = without_zeros(past.rates)[:, -1:].clip(max=1)
    odds = last / (1 - last / 2) * np.exp((changes @ _LINE).astype(np.float32))
    return odds / (1 + odds / 2)
