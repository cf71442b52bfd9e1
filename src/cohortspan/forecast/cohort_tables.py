"""Life tables along each cohort's own years: the rows of `cohort_life_tables`."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from cohortspan.forecast.base import BASELINE, grid_frame
from cohortspan.forecast.both_sexes import WITH_BOTH, share_along_cohorts, with_both
from cohortspan.forecast.life_table import AGES, OPEN_AGE, through_ages, work_back
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.forecast.period_tables import TABLE_COLUMNS, PathTables
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Array, interval

COHORT_LIFE_TABLES = Columns(
    population=str,
    scenario=str,
    sex=str,
    birth_year=int,
    age=int,
    year=int,
    **TABLE_COLUMNS,
    **estimate("annuity_factor"),
    is_projected=bool,
    is_default=bool,
)
_BOUNDED = ("death_rate", "remaining_years", "annuity_factor")


def cohort_table_rows(outlook: Outlook, scenario: str = BASELINE) -> pd.DataFrame:
    """Every cohort that can be followed to its end, from the first age that the data reach."""
    known = np.union1d(outlook.observed.years, outlook.lifetime_years)
    years = np.arange(known[0], known[-1] + 1)
    births = np.arange(years[0] - OPEN_AGE, years[-1] - OPEN_AGE + 1)
    central = _central_rates(outlook, years)
    weighting = _central_rates(outlook.baseline, years) if outlook.baseline else central
    exposures = np.full(central.shape, np.nan)
    exposures[:, outlook.observed.years - years[0]] = outlook.observed.exposures
    share = share_along_cohorts(weighting, exposures)
    central = with_both(central[None], share)[0]

    year = births[:, None] + AGES
    is_reached, row = year >= years[0], (year - years[0]).clip(min=0)
    # Before the data begin nobody dies, so that a cohort has 1 survivor at its first age.
    rates = (central[:, row, AGES] * is_reached)[None]
    tables = PathTables(rates, *through_ages(rates))
    discount = 1 / (1 + outlook.settings.discount_rate)
    bounds = _bounds(outlook, years, central, share, discount)
    frame = grid_frame(
        {"sex": WITH_BOTH, "birth_year": births, "age": AGES},
        **tables.columns(),
        annuity_factor=work_back(discount * tables.surviving[0], np.ones(1)),
        **{name: values[:, row, AGES] for name, values in bounds.items()},
    )
    frame = frame[np.tile(is_reached.ravel(), len(WITH_BOTH))]
    return frame.assign(
        year=frame.birth_year + frame.age,
        is_projected=~np.isin(frame.birth_year + frame.age, outlook.observed.years),
        population=outlook.observed.population,
        scenario=scenario,
        is_default=scenario == BASELINE,
    )


def _central_rates(outlook: Outlook, years: Years) -> Array:
    """Over (sex, year, age). Log rates run in straight lines between the years that are known."""
    central = outlook.central
    later = np.setdiff1d(outlook.lifetime_years, central.years)
    known = np.concatenate([central.years, later])
    rates = np.concatenate([central.rates, *(paths[0] for _, paths in outlook.slabs(later))], 1)
    position = np.interp(years, known, np.arange(len(known)))
    before, after = (rates[:, f(position).astype(int)] for f in (np.floor, np.ceil))
    weight = (position % 1)[:, None]
    return before ** (1 - weight) * after**weight


def _bounds(
    outlook: Outlook, years: Years, central: Array, share: Array, discount: float
) -> dict[str, Array]:
    """Over (sex, year, age): each path's cohorts, worked back from the last year to the first."""
    bounds = np.full((len(_BOUNDED), 2, *central.shape), np.nan)
    if len(outlook.lifetime_years):
        paths = outlook.settings.simulations
        state = np.zeros((2, len(AGES) + 1, len(WITH_BOTH), paths), np.float32).transpose(
            0, 3, 2, 1
        )
        for year, draws in _draws_backwards(outlook):
            at, youngest = year - years[0], max(year - (years[-1] - OPEN_AGE), 0)
            rates = with_both(draws[..., youngest:], share[at, youngest:].astype(np.float32))
            values = _a_year_earlier(state[..., youngest:], rates, youngest, discount)
            bounds[:, :, :, at, youngest:] = [interval(one) for one in (rates, *values)]
        # In observed years each value rises with the next year's, so the bounds carry back.
        first = outlook.lifetime_years[0] - years[0]
        state = np.pad(bounds[1:, :, :, first], ((0, 0), (0, 0), (0, 0), (0, 1)))
        for at in range(first - 1, -1, -1):
            bounds[1:, :, :, at] = _a_year_earlier(state, central[:, at], 0, discount)
        is_observed = np.isin(years, outlook.observed.years)
        bounds[0][:, :, is_observed] = np.nan
        bounds[..., years[:, None] + OPEN_AGE - AGES < years[first]] = np.nan
    names = (f"{name}_{end}" for name in _BOUNDED for end in ("lower", "upper"))
    return dict(zip(names, bounds.reshape(-1, *central.shape), strict=True))


def _a_year_earlier(state: Array, rates: Array, first_age: int, discount: float) -> Array:
    """Move remaining years and annuities back a year, in place. `state` has one age to spare."""
    surviving, lived = through_ages(rates, first_age)
    remaining, annuity = state
    np.add(lived, surviving * remaining[..., 1:], out=remaining[..., :-1])
    surviving *= discount
    np.add(1, surviving * annuity[..., 1:], out=annuity[..., :-1])
    return state[..., :-1]


def _draws_backwards(outlook: Outlook) -> Iterator[tuple[int, Array]]:
    """The simulated rates of each year, over (path, sex, age), back to the first that is forecast.

    Single precision halves the time, and is far finer than the bounds' own simulation error.
    """
    observed, ahead = outlook.observed, outlook.lifetime_years
    shape = (outlook.settings.simulations, *observed.rates[:, 0].shape)
    later: tuple[int, Array] | None = None
    for year in np.union1d(observed.years[observed.years > ahead[0]], ahead)[::-1]:
        if year in ahead:
            rates = outlook.death_rates(np.array([year]))[1:, :, 0]
        else:
            rates = np.broadcast_to(observed.rates[:, observed.years == year][:, 0], shape)
        rates = rates.astype(np.float32, order="F").clip(min=1e-12)
        if later and (gap := int(later[0] - year)) > 1:
            between, step = later[1], (rates / later[1]) ** (1 / gap)
            for missing in range(later[0] - 1, year, -1):
                between = between * step
                yield missing, between
        yield (later := (int(year), rates))
