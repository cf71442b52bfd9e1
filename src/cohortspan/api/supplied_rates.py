"""A frame of death rates, checked and put in arrays for the core."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.api.columns import Supplied
from cohortspan.errors import InputError
from cohortspan.forecast.base import SEXES, DeathRates
from cohortspan.forecast.both_sexes import WITH_BOTH
from cohortspan.forecast.life_table import AGES, OPEN_AGE
from cohortspan.forecast.old_ages import CURVE_AGE, FRAIL_AGE, close_tables, spread_open_group
from cohortspan.readers import labels
from cohortspan.stats.base import Array

UNNAMED = "unnamed"
"""The population or sex of a frame that has no such column."""
_LOWEST_LAST_AGE = 79
_HIGHEST_FIRST_AGE = 75
# From one single age to the next, rates rise by about 1.1. Into 85+ or 90+, by 1.5 or more.
_RISE_INTO_AN_OPEN_GROUP = 1.35


@dataclass
class SuppliedRates:
    """One population's rates and exposures, over (sex, year, age)."""

    population: str
    sexes: list[str]
    years: NDArray[np.int64]
    ages: NDArray[np.int64]
    """The first age of each single year or group."""
    is_open: bool
    rates: Array
    exposures: Array
    notes: list[str] = field(default_factory=list)

    @property
    def is_grouped(self) -> bool:
        return bool(np.any(np.diff(self.ages) > 1))

    @property
    def has_two_sexes(self) -> bool:
        return self.sexes[:2] == list(SEXES)

    def error(self, cause: str) -> InputError:
        name = "" if self.population == UNNAMED else f" of {self.population}"
        return InputError(f"rates{name}: {cause}.")

    def single_ages(self) -> tuple[Array, Array]:
        """Rates and exposures for ages 0 to 110.

        Ages below the first follow it down a Gompertz line, so that the models have a whole table
        to work on. They are never reported.
        """
        if self.is_grouped:
            raise self.error("it has age groups, and a forecast needs single ages")
        # An open group from 110 is the table's own last age. One from earlier is no single age.
        ends_in_group = self.is_open and int(self.ages[-1]) < OPEN_AGE
        first, last = int(self.ages[0]), int(self.ages[-1]) - ends_in_group
        if last < _LOWEST_LAST_AGE or first > min(_HIGHEST_FIRST_AGE, last - 9):
            raise self.error(
                f"its single ages run from {first} to {last}. It takes at least ten, from "
                f"{_HIGHEST_FIRST_AGE} or under to {_LOWEST_LAST_AGE} or over, to reach life's end"
            )
        rates, exposures = np.full((2, *self.rates.shape[:2], len(AGES)), np.nan)
        count = last + 1 - first
        rates[..., first : last + 1] = self.rates[..., :count]
        exposures[..., self.ages] = self.exposures
        if ends_in_group:
            exposures[..., last + 1] = np.nan
        youngest = rates[..., first : first + 5].mean(axis=-1, keepdims=True)
        rates[..., :first] = youngest * np.exp(0.08 * (AGES[:first] - first - 2))
        rates = close_tables(rates, exposures, last)[0]
        if ends_in_group and last + 1 < CURVE_AGE:
            rates = spread_open_group(rates, last + 1, self.rates[..., -1])
        return rates, exposures

    def for_the_models(self) -> DeathRates:
        """The models take two sexes, so a lone one stands for both."""
        rows = [0, 1] if self.has_two_sexes else [0, 0]
        if not self.has_two_sexes and len(self.sexes) > 1:
            raise self.error(f"it has {' and '.join(self.sexes)}. Give one, or female and male")
        rates, exposures = self.single_ages()
        return DeathRates(self.population, self.years, rates[rows], exposures[rows])

    def as_supplied(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The core's rows for `for_the_models`, less the sex and the ages that were made up."""
        rows = rows[rows.age >= self.ages[0]]
        if not self.has_two_sexes:
            rows = rows[rows.sex == SEXES[0]].assign(sex=self.sexes[0])
        if self.ages[0] and "survivors" in rows:
            table = ["sex", "birth_year" if "birth_year" in rows else "year"]
            start = rows.groupby(table).survivors.transform("max")
            rows = rows.assign(
                survivors=rows.survivors / start, years_lived=rows.years_lived / start
            )
        return rows.reset_index(drop=True)


def supplied_rates(frame: Any, populations: tuple[str, ...] = ()) -> list[SuppliedRates]:
    """Each population in a frame, or each of those named."""
    supplied = Supplied(frame, "rates")
    rows = _long_rows(supplied)
    wanted = [labels.population(name) for name in populations]
    if absent := sorted(set(wanted) - set(rows.population)):
        found = ", ".join(sorted(set(rows.population)))
        raise supplied.error(f"it has no population {absent[0]}, only {found}")
    key = ["population", "sex", "year", "age"]
    if (is_repeat := rows.duplicated(key)).any():
        first = rows[is_repeat].iloc[0]
        cell = ", ".join(f"{n} {first[n]}" for n in key if first[n] not in (UNNAMED, -1))
        raise supplied.error(f"it has two rows for {cell}. Keep one series")
    groups = rows.groupby("population")
    return [_arrays(str(name), own) for name, own in groups if not wanted or name in wanted]


def _long_rows(supplied: Supplied) -> pd.DataFrame:
    frame = supplied.frame
    by_sex = [name for name in ("female", "male") if name in supplied]
    if by_sex and not {"sex", "death_rate", "deaths"} & set(frame):
        kept = [name for name in frame if name not in (*by_sex, "total")]
        supplied.frame = frame.melt(kept, by_sex, "sex", "death_rate")
    if "age" not in supplied:
        supplied.frame = supplied.frame.rename(columns={"age_start": "age"})
    supplied.require("age")
    if "death_rate" not in supplied and not ("deaths" in supplied and "exposure" in supplied):
        found = ", ".join(map(str, supplied.given.values()))
        raise supplied.error(
            f"it needs a column death_rate, or deaths and exposure. It has {found}"
        )
    exposure, deaths = supplied.numbers("exposure"), supplied.numbers("deaths")
    ages = pd.DataFrame(supplied.decoded("age", labels.age_range).tolist(), dtype=float)
    if "age_end" in supplied:
        ages[1] = supplied.numbers("age_end").mask(lambda end: (end >= 99) & (end > ages[0] + 4))
    return pd.DataFrame(
        {
            "population": supplied.populations() if "population" in supplied else UNNAMED,
            "sex": supplied.decoded("sex", labels.sex) if "sex" in supplied else UNNAMED,
            "year": supplied.whole_numbers("year") if "year" in supplied else -1,
            "age": ages[0].astype(int),
            "last_age": ages[1],
            "death_rate": supplied.numbers("death_rate").fillna(
                deaths / exposure.where(exposure > 0)
            ),
            "exposure": exposure,
        }
    )


def _arrays(population: str, rows: pd.DataFrame) -> SuppliedRates:
    rows = rows[rows.age <= OPEN_AGE]
    sexes = [sex for sex in (*WITH_BOTH, UNNAMED) if (rows.sex == sex).any()]
    years, year = np.unique(rows.year, return_inverse=True)
    ages, age = np.unique(rows.age, return_inverse=True)
    rates, exposures = np.full((2, len(sexes), len(years), len(ages)), np.nan)
    cells = (pd.Index(sexes).get_indexer(rows.sex), year, age)
    rates[cells], exposures[cells] = rows.death_rate, rows.exposure
    found = SuppliedRates(population, sexes, years, ages, False, rates, exposures)
    if not np.isfinite(rates).any():
        raise found.error(f"it has no death rate at any age up to {OPEN_AGE}")
    _settle_ages(found, rows.groupby("age").last_age.agg(["min", "max"]))
    _settle_years(found)
    typical = np.median(found.rates[..., ages < FRAIL_AGE], axis=(0, 1))
    if np.any(typical > 1):
        at = typical.argmax()
        raise found.error(
            f"the rate at age {ages[at]} is {typical[at]:.4g}. Give deaths per person-year, not "
            "per 100, 1,000 or 100,000"
        )
    return found


def _settle_ages(found: SuppliedRates, ends: pd.DataFrame) -> None:
    """Refuse a hole among the ages, and say whether the last is open."""
    ages, widths = found.ages, np.diff(found.ages)
    end = ends["max"].to_numpy()
    if (ends["min"] < ends["max"]).any() or np.isnan(end[:-1]).any():
        raise found.error("its age groups overlap, or differ between years or sexes")
    # Groups that are named by their first ages alone never narrow, as ages with a hole do.
    are_starts = np.all(end[:-1] == ages[:-1]) and not end[-1] > ages[-1]
    is_regular = found.is_grouped and np.all(np.diff(widths) >= 0) and np.sum(widths == 1) <= 5
    if are_starts and is_regular:
        found.is_open = True
        return
    if (is_hole := end[:-1] + 1 != ages[1:]).any():
        at = is_hole.argmax()
        raise found.error(f"its ages go from {end[at]:.0f} to {ages[at + 1]}. Give every age once")
    found.is_open = bool(np.isnan(end[-1]) or end[-1] >= OPEN_AGE)
    if found.is_open or (ages[-1] >= CURVE_AGE - 1 and not found.is_grouped):
        return
    if found.is_grouped or end[-1] > ages[-1]:
        raise found.error(f"its last group ends at {end[-1]:.0f}. Add an open one, such as 85+")
    with np.errstate(divide="ignore", invalid="ignore"):
        rise = np.nansum(found.rates[..., -1]) / np.nansum(found.rates[..., -2:-1])
    found.is_open = bool(ages[-1] >= _LOWEST_LAST_AGE and rise > _RISE_INTO_AN_OPEN_GROUP)
    found.notes.append(
        f"Age {ages[-1]} is taken as {ages[-1]} and over, as its rate leaps above the one before."
        if found.is_open
        else f"The rates end at age {ages[-1]}, so later ages follow a curve through the last ones."
    )


def _settle_years(found: SuppliedRates) -> None:
    """Leave out the years that have no rates or too few people, and refuse any other hole."""
    has_curve = not found.is_grouped and not (found.is_open and found.ages[-1] < CURVE_AGE)
    is_hole = np.isnan(found.rates) & ((found.ages < FRAIL_AGE) | (not has_curve))
    is_left_out = np.isnan(found.rates).all(axis=(0, 2))
    is_left_out |= np.any(is_hole & (found.exposures == 0), axis=(0, 2))
    if not has_curve:
        is_hole[..., -1] |= found.rates[..., -1] == 0
    if (is_wrong := is_hole & (~is_left_out | is_left_out.all())[:, None]).any():
        sex, year, age = np.argwhere(is_wrong)[0]
        cell = [f"age {found.ages[age]}", found.sexes[sex], str(found.years[year])]
        named = ", ".join(part for part in cell if part not in (UNNAMED, "-1"))
        raise found.error(f"it has no usable death rate for {named}")
    if is_left_out.any():
        listed = ", ".join(map(str, found.years[is_left_out]))
        found.notes.append(f"Years that lack death rates are left out: {listed}.")
        found.years = found.years[~is_left_out]
        found.rates, found.exposures = (
            found.rates[:, ~is_left_out],
            found.exposures[:, ~is_left_out],
        )
