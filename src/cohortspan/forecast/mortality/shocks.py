"""Shocks such as a pandemic: finding them, and how their excess over the underlying rates fades.

A shock year's excess is free at every age, so that year says nothing of the underlying level or
trend. The share of the last such year's excess that is left h years later is

    pace ^ h + remainder x (1 - pace ^ h)

where the pace is from 0 to 1 and the remainder is about zero. Both vary with age. The mean and
covariance of this join the process of improvement, which so learns them from the later years.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from cohortspan.forecast.mortality.age_profile import BAND_MEANS
from cohortspan.stats.base import Array
from cohortspan.stats.improvement import GROUPS, Noise, Process, Term, Variation, across_ages

# These four sizes are assumptions, since too few shocks are on record to fit them.
_REMAINDER = 0.25
# A normal curve stands in for the paces. Widened, it lets a quick or a slow recovery be just that,
# and not news of the trend.
_WIDENING = 2
# As shares of a shock's whole toll: what it shifts between ages for good, and adds for a while.
_SCAR = 0.4
_AFTERMATH = 0.25
_AFTERMATH_MEMORY = 3

_FREE_VARIANCE = 25.0
_USUAL_LEAP = across_ages(np.full(GROUPS, 0.1), 20)
_BY_AGE = across_ages(np.ones(GROUPS), 40)
_ADULTS = BAND_MEANS.mean(axis=0)
# The part of that which leaves adults' mean as it is, since the remainder moves that.
_BETWEEN_AGES = _BY_AGE - np.outer(*[_BY_AGE @ _ADULTS] * 2) / (_ADULTS @ _BY_AGE @ _ADULTS)

_LEAP = 4
_LEAST_SPREAD = 0.4
_STILL_GROWING = 1.2
_LONGEST_GROWTH = 4


@dataclass(frozen=True)
class Series:
    """Log rates over (observed year, group), less their expected trend."""

    years: NDArray[np.int64]
    log_rates: Array
    noise: Noise

    @property
    def signal(self) -> Array:
        """A matrix that keeps what stands out from chance in a leap of the groups' log rates."""
        return _USUAL_LEAP @ np.linalg.inv(_USUAL_LEAP + np.diag(self.noise.variances))

    def excesses(self, calm: int, last: int) -> Array:
        """Over (year after `calm` up to `last`, group). Both are places among the years."""
        return (self.log_rates[calm + 1 : last + 1] - self.log_rates[calm]) @ self.signal.T


@dataclass(frozen=True)
class Shocks:
    """Which observed years are out of the ordinary. The first never is."""

    is_shock: NDArray[np.bool_]
    is_drop: NDArray[np.bool_]
    """Rates fell at a stroke, as after a new census. That sets the level, but not the trend."""
    still_to_come: tuple[int, ...] = ()
    """Listed years after the last observed. A recovery goes at half speed through them."""

    @classmethod
    def find(cls, series: Series, listed: tuple[int, ...], variation: Variation) -> Shocks:
        """The listed shocks, and any other leap in the rates."""
        is_listed, later = (
            np.isin(series.years, listed),
            {y for y in listed if y > series.years[-1]},
        )
        shocks = cls(is_listed, np.zeros_like(is_listed), tuple(sorted(later)))
        while (found := shocks._with_next_leap(series, variation)) is not None:
            shocks = found
        return shocks

    @property
    def runs(self) -> list[tuple[int, int]]:
        """For each run of shock years, the places of the calm year before it and of its last."""
        edges = np.diff(self.is_shock.astype(int), append=0)
        calm, last = (np.flatnonzero(edges == step).tolist() for step in (1, -1))
        return list(zip(calm, last, strict=True))

    def terms(self, series: Series, years: NDArray[np.int64]) -> list[Term]:
        """What these add to the covariance at `years`, which are the series' own and any later."""
        dropped = [years >= year for year in series.years[self.is_drop]]
        terms: list[Term] = [(1.0 * np.outer(after, after), _USUAL_LEAP) for after in dropped]
        if self.is_shock.any():
            is_free = np.isin(years, series.years[self.is_shock])
            terms.append((_FREE_VARIANCE * np.diag(is_free), np.eye(GROUPS)))
        clock = years - np.searchsorted(self.still_to_come, years, side="right") / 2
        for calm, last in self.runs:
            terms += _recovery_terms(series, calm, last, clock - clock[last])
        return terms

    def _with_next_leap(self, series: Series, variation: Variation) -> Shocks | None:
        """With the first year in which young or old adults' rates left the year before's forecast.

        The yardstick is the population's own usual error. A shock runs on while its excess grows.
        """
        process = Process(variation, series.years, series.noise, self.terms(series, series.years))
        news = process.surprises(series.log_rates[None]).reshape(-1, GROUPS)
        effects = BAND_MEANS @ process.same_year_effects(len(news))
        errors = (effects * news[:, None]).sum(axis=-1) / np.linalg.norm(effects, axis=-1)
        is_ordinary = ~(self.is_shock | self.is_drop)[1:]
        errors /= (np.median(np.abs(errors[is_ordinary]), axis=0) / 0.6745).clip(min=_LEAST_SPREAD)
        leaps = np.flatnonzero(is_ordinary & (np.abs(errors).max(axis=1) > _LEAP))
        if not len(leaps):
            return None
        calm, places = leaps[0], np.arange(len(series.years))
        if errors[calm].max() <= _LEAP:
            return replace(self, is_drop=self.is_drop | (places == calm + 1))
        excess = series.excesses(calm, calm + _LONGEST_GROWTH) @ _ADULTS
        last = calm + 1 + np.cumprod(excess[1:] > _STILL_GROWING * np.abs(excess[:-1])).sum()
        return replace(self, is_shock=self.is_shock | ((places > calm) & (places <= last)))


def _mean_power(years: Array) -> Array:
    """The mean of pace ^ years. Most shocks pass quickly, so a pace's chance falls evenly to 1."""
    return 2 / ((years + 1) * (years + 2))


def _recovery_terms(series: Series, calm: int, last: int, since: Array) -> list[Term]:
    """For the years that lie `since` years after a run's last."""
    after, is_after = since.clip(min=0), since > 0
    left, gone = is_after * _mean_power(after), 1 - _mean_power(after)
    both_after, both_left = np.outer(is_after, is_after), np.outer(left, left)
    paces = both_after * _mean_power(after[:, None] + after) - both_left
    # Epidemics return, and the frail have died early, so no recovery follows its curve exactly.
    aftermath = both_left * np.exp(-np.abs(since[:, None] - since) / _AFTERMATH_MEMORY)
    carried, signal = _FREE_VARIANCE * np.outer(left, since == 0), series.signal
    excesses = series.excesses(calm, last)
    excess, toll = (np.outer(v, v) for v in (excesses[-1], np.linalg.norm(excesses, axis=0)))
    return [
        (carried, signal),
        (carried.T, signal.T),
        (_FREE_VARIANCE * both_left, signal @ signal.T),
        (_WIDENING**2 * paces + _REMAINDER**2 * np.outer(gone, gone), excess * _BY_AGE),
        (_SCAR**2 * both_after, toll * _BETWEEN_AGES),
        (_AFTERMATH**2 * aftermath, toll * _BY_AGE),
    ]
