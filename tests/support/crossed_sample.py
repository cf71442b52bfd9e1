"""Simulated yes-or-no answers with crossed period and cohort effects.

`python -m tests.support.crossed_sample` prints them as CSV for the scripts in tests/reference.
"""

import sys

import numpy as np
import pandas as pd
from scipy.special import expit


def crossed_sample(size=6000):
    rng = np.random.RandomState(2006)
    period, age = rng.randint(10, size=size), rng.randint(25, 85, size)
    cohort = (2 * period - age + 84) // 5
    decades = (age - 55) / 10
    stratum, psu = rng.randint(20, size=size), rng.randint(2, size=size)
    predictor = (
        -1
        + 0.15 * decades
        - 0.08 * decades**2
        + rng.normal(0, 0.3, 10)[period]
        + rng.normal(0, 0.4, 16)[cohort]
        + rng.normal(0, 0.2, (20, 2))[stratum, psu]
    )
    return pd.DataFrame(
        {
            "period": period,
            "cohort": cohort,
            "decades": decades,
            "stratum": stratum,
            "psu": psu,
            "weight": np.round(rng.lognormal(7, 0.5, size)),
            "outcome": (rng.uniform(size=size) < expit(predictor)).astype(int),
        }
    )


if __name__ == "__main__":
    crossed_sample().to_csv(sys.stdout, index=False)
