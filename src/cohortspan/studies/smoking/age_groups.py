"""The age groups of the smoking analysis, and the smoking history of those who are in them."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cohortspan.stats.base import Array

AGE_STARTS = np.arange(40, 90, 5)
"""Five-year groups, of which the last is open."""
OPEN_GROUP = 85


def years_smoked(history: pd.DataFrame, year: ArrayLike, age: ArrayLike) -> Array:
    """Years smoked before 40 by the age group that starts at `age` in `year`.

    `history` is one sex's five-year cohorts. A group that straddles two takes a share of each, and
    one beyond the ends takes the nearest.
    """
    ordered = history.sort_values("birth_cohort")
    first_birth_year = np.asarray(year) - np.asarray(age) - 4
    return np.interp(first_birth_year, ordered.birth_cohort, ordered.years_smoked_before_40)
