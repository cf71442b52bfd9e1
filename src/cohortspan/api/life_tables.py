"""Death rates from HMD's files, and their life tables."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np
import pandas as pd

from cohortspan.api.columns import warn
from cohortspan.api.supplied_rates import UNNAMED, SuppliedRates, supplied_rates
from cohortspan.forecast.base import BASELINE, grid_frame
from cohortspan.forecast.both_sexes import BOTH, female_share, share_of_survivors, with_both
from cohortspan.forecast.life_table import AGES, through_ages, through_groups
from cohortspan.forecast.old_ages import CURVE_AGE
from cohortspan.forecast.period_tables import LIFE_TABLES, PathTables


def read_hmd(path: str | os.PathLike[str]) -> pd.DataFrame:
    """Death rates and exposures from a Human Mortality Database file, folder or zip.

    The columns are population, sex, year, age, death_rate and exposure, which is empty where the
    files have none. Where several vintages give a cell, the newest is taken, as in a build.
    """
    from cohortspan.readers.hmd_rates import read_death_rates

    return read_death_rates(Path(path))


def life_table(rates: pd.DataFrame) -> pd.DataFrame:
    """The period life table of each population, sex and year, as in the mart `life_tables`.

    `rates` has `age`, and `death_rate` or else `deaths` and `exposure`. It may have `population`,
    `sex` and `year`. Ages are single, or groups of which the last is open. Given women and men,
    the result also has both together.
    """
    populations = supplied_rates(rates)
    tables = pd.concat(map(supplied_tables, populations), ignore_index=True)
    warn(dict.fromkeys(note for supplied in populations for note in supplied.notes))
    tables = tables.assign(scenario=BASELINE, is_projected=False, is_default=True)
    absent = [name for name in ("population", "sex", "year") if tables[name][0] in (UNNAMED, -1)]
    return tables.reindex(columns=[name for name in LIFE_TABLES.types if name not in absent])


def supplied_tables(supplied: SuppliedRates) -> pd.DataFrame:
    """With `female_share`, the weight of women in a table for both that was made here."""
    sexes, ages = supplied.sexes, supplied.ages
    stands_as_given = supplied.is_grouped or (supplied.is_open and ages[-1] < CURVE_AGE)
    rates, exposures = supplied.rates, supplied.exposures
    if not stands_as_given:
        rates, exposures = supplied.single_ages()
    share = np.full(rates.shape[1:], np.nan)
    if supplied.has_two_sexes and BOTH not in sexes:
        if stands_as_given:
            with np.errstate(invalid="ignore"):
                share = exposures[0] / exposures.sum(axis=0)
            survivors = share_of_survivors(*through_groups(rates, ages))
            share = np.where(np.isfinite(share), share, survivors)
        else:
            share = female_share(supplied.years, rates, exposures)
        sexes, rates = [*sexes, BOTH], with_both(rates[None], share)[0]
    if stands_as_given:
        columns = PathTables(rates[None], *through_groups(rates[None], ages)).columns()
    else:
        rates, ages = rates[None, ..., ages[0] :], AGES[ages[0] :]
        columns = PathTables(rates, *through_ages(rates, ages[0])).columns()
    columns["female_share"] = np.array([share[:, -len(ages) :]] * len(sexes))
    axes = {"sex": sexes, "year": supplied.years, "age": ages}
    return grid_frame(axes, **columns, population=supplied.population)
