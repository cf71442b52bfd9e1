"""Sullivan's healthy years straight from one survey round, with no model between."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit

from cohortspan.forecast.health.surveys import Surveys, ages_within, sampling_variance
from cohortspan.forecast.life_table import AGES
from cohortspan.stats.base import Array

_OLDEST_YEARS = 30
_LEAP_AGES = (AGES >= 55) & (AGES < 85)
# A fifth in the odds, and more than sampling error would give once in a million times.
_LEAP, _LEAP_IN_ERRORS = 0.2, 5


@dataclass(frozen=True)
class Round:
    """What one round found for one sex."""

    shares: Array
    """In poor health at each age from 0 to 110. NaN below the first that was surveyed."""
    within: NDArray[np.bool_]
    """Over (cell, age)."""
    variances: Array

    @classmethod
    def of(cls, within: NDArray[np.bool_], found: Array, variances: Array) -> Round:
        """Each group is held level. Ages in no group follow the groups around them."""
        shares = np.where(within.any(axis=0), found @ within, np.nan)
        if len(found) and (is_missed := np.isnan(shares) & (within[0].argmax() < AGES)).any():
            shares[is_missed] = _age_curve(within, found)[is_missed]
        return cls(shares, within, variances)


def rounds_by_year(surveys: Surveys) -> dict[int, list[Round]]:
    """Each surveyed year's round for women and for men. Of overlapping ones, the most central."""
    cells, by_year, distances = surveys.cells, {}, dict[int, float]()
    first, last, is_male = (
        cells[name].to_numpy() for name in ("first_year", "last_year", "is_male")
    )
    columns = ages_within(cells), cells.prevalence.to_numpy(), sampling_variance(cells)
    for start in np.unique(first):
        end = last[first == start].max()
        rounds = [
            Round.of(*(values[(first == start) & of_sex] for values in columns))
            for of_sex in (~is_male, is_male)
        ]
        for year in range(start, end + 1):
            if (distance := abs(year - (start + end) / 2)) <= distances.get(year, np.inf):
                by_year[year], distances[year] = rounds, distance
    return by_year


def leaps(surveys: Surveys) -> list[int]:
    """The years in which prevalence leaps as if the survey had changed, with no break declared."""
    rounds, found, before = rounds_by_year(surveys), [], None
    ages = _LEAP_AGES & (surveys.first_age <= AGES)
    weights = ages / (2 * max(ages.sum(), 1))
    for year, asked in (
        surveys.cells.groupby("first_year").questionnaire_year.first().to_dict().items()
    ):
        share = np.clip(sum(one.shares[ages] @ weights[ages] for one in rounds[year]), 0.001, 0.999)
        variance = sum(one.variances @ (one.within @ weights) ** 2 for one in rounds[year])
        now = asked, logit(share), variance / (share * (1 - share)) ** 2
        if before and before[0] == asked:
            least = max(_LEAP, _LEAP_IN_ERRORS * np.sqrt(now[2] + before[2]))
            found += [year] if abs(now[1] - before[1]) > least else []
        before = now
    return found


def direct_years(
    rounds: Sequence[Round], lived: Sequence[Array], survivors: Array
) -> tuple[Array, Array]:
    """Healthy years at each age and their standard error, as in Jagger, Cox and Le Roy's guide.

    `lived` shares out the life table's years at each age among the `rounds`. A cell's error is
    common to all its ages. Death rates are taken as known.
    """
    healthy = variance = np.zeros(len(AGES))
    for one, years in zip(rounds, lived, strict=True):
        healthy = healthy + _from_each_age(years * (1 - one.shares))
        variance = variance + one.variances @ _from_each_age(one.within * years) ** 2
    return healthy / survivors, np.where(np.isnan(healthy), np.nan, np.sqrt(variance) / survivors)


def _from_each_age(values: Array) -> Array:
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def _age_curve(within: NDArray[np.bool_], shares: Array) -> Array:
    """Straight between groups. Above the last, log odds rise as they do among the oldest."""
    widths = within.sum(axis=1)
    middles = within @ AGES / widths
    curve = np.interp(AGES, middles, shares)
    count = max(np.sum(middles > middles[-1] - _OLDEST_YEARS), 2)
    if len(shares) < count:
        return curve
    (young_age, young), (old_age, old) = (
        np.average([middles[half], shares[half].clip(0.001, 0.999)], axis=1, weights=widths[half])
        for half in np.array_split(np.arange(len(shares))[-count:], 2)
    )
    slope = max((logit(old) - logit(young)) / (old_age - young_age), 0)
    return np.where(middles[-1] < AGES, expit(logit(old) + slope * (AGES - old_age)), curve)
