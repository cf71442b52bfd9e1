"""Cohort smoking and obesity with the surveys' sampling noise smoothed out.

Noise in a covariate pulls its coefficient to zero: mortality does not follow the jumps from one
cohort's sample to the next, and a regression takes that as proof that obesity does no harm.
"""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d

from cohortspan.forecast.cohort_histories import BIRTH_YEARS
from cohortspan.forecast.mortality.specifications import cohort_risks
from cohortspan.stats.base import Array

_SPREAD_YEARS = (3, 10)


def steady_risks(
    baseline: pd.DataFrame,
    histories: pd.DataFrame,
    years: NDArray[np.int64],
    ages: NDArray[np.int64],
) -> Array:
    """As `cohort_risks`. A scenario's departure from the baseline is added as it stands."""
    rough = _by_birth_year(baseline)
    risks = np.array(
        [
            gaussian_filter1d(risk, spread, mode="nearest")
            for risk, spread in zip(rough, _SPREAD_YEARS, strict=True)
        ]
    )
    if histories is not baseline:
        risks += _by_birth_year(histories) - rough
    return risks.take(years[:, None] - ages - BIRTH_YEARS[0], axis=-1, mode="clip")


def _by_birth_year(histories: pd.DataFrame) -> Array:
    return cohort_risks(histories, BIRTH_YEARS, np.array([0]))[..., 0]
