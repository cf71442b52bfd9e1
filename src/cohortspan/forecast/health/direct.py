"""Sullivan's healthy years straight from one survey round, with no model between."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, logit

from cohortspan.forecast.base import SEXES
from cohortspan.forecast.health.surveys import ages_within, sampling_variance
from cohortspan.forecast.life_table import AGES
from cohortspan.stats.base import Array

_OLDEST_YEARS = 30


@dataclass(frozen=True)
class Round:
    """What one round found for one sex."""

    shares: Array
    """In poor health at each age from 0 to 110. NaN below the first that was surveyed."""
    within: NDArray[np.bool_]
    """Over (cell, age)."""
    variances: Array

    @classmethod
    def of(cls, cells: pd.DataFrame) -> Round:
        """Each group is held level. Ages in no group follow the groups around them."""
        within, found = ages_within(cells), cells.prevalence.to_numpy()
        shares = np.where(within.any(axis=0), found @ within, np.nan)
        if len(cells):
            is_missed = np.isnan(shares) & (within[0].argmax() < AGES)
            if is_missed.any():
                shares[is_missed] = _age_curve(within, found)[is_missed]
        return cls(shares, within, sampling_variance(cells))

    @classmethod
    def by_sex(cls, cells: pd.DataFrame) -> list[Round]:
        return [cls.of(cells[cells.sex == sex]) for sex in SEXES]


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
