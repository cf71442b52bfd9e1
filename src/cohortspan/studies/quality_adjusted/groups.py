"""The 16 groups of smoking by BMI, and the age groups in which they are followed."""

from __future__ import annotations

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.forecast.life_table import OPEN_AGE
from cohortspan.stats.base import Array

SMOKING = ("never", "former_10_years_or_more", "former_under_10_years", "current")
GROUPS = pd.MultiIndex.from_product([SMOKING, BMI_CLASSES], names=["smoking_status", "bmi_class"])
"""The first, never-smokers of normal weight, is the reference."""

AGES = np.arange(18, OPEN_AGE + 1)
AGE_STARTS = np.array([18, *range(25, 85, 5)])
GROUP_OF_AGE = np.searchsorted(AGE_STARTS, AGES, side="right") - 1
MEAN_AGES = np.array([21, *range(27, 80, 5), 84])
"""In completed years. That of the open group is about the mean of US adults aged 80 and over."""
HAZARD_BANDS = (18, 60)


def by_group(rows: pd.DataFrame, column: str) -> Array:
    """One value for each of the 16 groups, in their order."""
    return rows.set_index(GROUPS.names)[column].reindex(GROUPS).to_numpy(float)
