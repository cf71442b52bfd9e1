"""The age groups, classes and keys that the fitting and projecting steps share."""

from __future__ import annotations

import numpy as np

ANALYSIS = "obesity_attributable_deaths"

STEP = 5
"""Years in an age group and in a birth cohort. Both go by their first year."""
SHARE_AGES = np.arange(35, 85, STEP)

OBESITY_CLASSES = ("obese_1", "obese_2")
CLASSES_ABOVE_NORMAL = ("overweight", *OBESITY_CLASSES)

GROUP_KEY = {"population": str, "survey": str, "sex": str, "race": str}

ERROR_COLUMNS = [f"error_{number}" for number in range(1, 25)]
"""A log hazard ratio's loadings on independent standard normal errors, which one model's ratios
share. They carry a whole covariance matrix in the ratios' own rows: 3 classes x (7 ages + 1)."""
