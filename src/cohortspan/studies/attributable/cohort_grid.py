"""Prevalence for every cohort at every age, carried forward from the ages at which it was seen."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, logit

from cohortspan.stats.base import Array
from cohortspan.studies.attributable.base import CLASSES_ABOVE_NORMAL, SHARE_AGES, STEP

_AGES = np.arange(25, SHARE_AGES[-1] + 1, STEP)
_MIN_AGES_FOLLOWED = 3


@dataclass(frozen=True)
class CohortGrid:
    """Arrays over (cohort, age from 35 to 84, class above normal weight)."""

    prevalence: Array
    standard_error: Array
    is_carried: NDArray[np.bool_]
    is_reached: NDArray[np.bool_]
    """Whether the cohort was seen at this age or a younger one."""
    first_year: int
    last_year: int
    """The years at the middle of the earliest and the latest cell seen."""
    has_overweight: bool
    follows_cohorts: bool
    """Whether cohorts were seen for long enough to show how they change with age."""

    @classmethod
    def from_rows(cls, rows: pd.DataFrame, cohorts: NDArray[np.integer]) -> CohortGrid:
        rows = rows[rows.age.isin(_AGES)]
        seen, error = np.full((2, len(cohorts), len(_AGES), 3), np.nan)
        place = np.searchsorted(cohorts, rows.birth_cohort), np.searchsorted(_AGES, rows.age)
        seen[place] = rows[[f"{c}_prevalence" for c in CLASSES_ABOVE_NORMAL]].fillna(0)
        error[place] = rows[[f"{c}_standard_error" for c in CLASSES_ABOVE_NORMAL]].fillna(0)
        is_seen = ~np.isnan(seen[..., 0])
        logits = _to_logits(seen.clip(1e-9))
        relative_error = error / seen.clip(1e-9)
        _carry(logits, relative_error, is_seen)
        prevalence, shown = _from_logits(logits), np.isin(_AGES, SHARE_AGES)
        middle_years = rows.birth_cohort + rows.age + STEP
        return cls(
            prevalence[:, shown],
            (prevalence * relative_error)[:, shown],
            ~is_seen[:, shown],
            np.maximum.accumulate(is_seen, axis=1)[:, shown],
            int(middle_years.min()),
            int(middle_years.max()),
            bool(rows.overweight_prevalence.notna().all()),
            bool(is_seen.sum(axis=1).max() >= _MIN_AGES_FOLLOWED),
        )


def _carry(logits: Array, relative_error: Array, is_seen: NDArray[np.bool_]) -> None:
    """Fill in place, from the youngest age up.

    A cohort that has yet to reach an age changes as the cohorts seen at both ages did, on average.
    Any other gap takes the nearest cohort at the same age.
    """
    cohort = np.arange(len(is_seen))
    for age in np.flatnonzero(is_seen.any(axis=0)):
        known = is_seen[:, age].copy()
        followed = known & is_seen[:, age - 1]
        if age and followed.any():
            change = (logits[followed, age] - logits[followed, age - 1]).mean(axis=0)
            younger = cohort > cohort[known].max()
            logits[younger, age] = logits[younger, age - 1] + change
            relative_error[younger, age] = relative_error[younger, age - 1]
            known |= younger
        nearest = cohort[known][np.abs(cohort[:, None] - cohort[known]).argmin(axis=1)]
        logits[:, age], relative_error[:, age] = logits[nearest, age], relative_error[nearest, age]


def _to_logits(prevalence: Array) -> Array:
    """Obese or not, then the heavier part of each side: any values give shares that add up."""
    overweight, obese_1, obese_2 = np.moveaxis(prevalence, -1, 0)
    obese = obese_1 + obese_2
    shares = np.stack([obese, obese_2 / obese, overweight / (1 - obese)], axis=-1)
    return logit(shares.clip(max=1 - 1e-9))


def _from_logits(logits: Array) -> Array:
    obese, severe, overweight = np.moveaxis(expit(logits), -1, 0)
    return np.stack([(1 - obese) * overweight, obese * (1 - severe), obese * severe], axis=-1)
