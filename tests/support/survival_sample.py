"""A simulated clustered survey with follow-up, for comparing estimators with other software.

`python -m tests.support.survival_sample` prints it as CSV for the scripts in tests/reference.
"""

import sys

import numpy as np
import pandas as pd


def survival_sample(size=3000):
    # RandomState's streams are frozen, so the committed reference values outlive NumPy releases.
    rng = np.random.RandomState(1972)
    stratum = rng.randint(12, size=size)
    # Strata have one to three units, and the first is a lonely one.
    psu = rng.randint(np.where(stratum == 0, 1, 2 + stratum % 2))
    frailty = rng.normal(0, 0.3, (12, 3))[stratum, psu]
    exposed = (rng.uniform(size=size) < 0.35 + 0.3 * frailty).astype(int)
    score = rng.normal(size=size)
    entry = rng.randint(40, 80, size) + 0.5
    level = 0.004 * np.exp(0.5 * exposed - 0.3 * score + frailty + 0.08 * (entry - 40))
    lifetime = np.log1p(0.08 * rng.exponential(size=size) / level) / 0.08
    limit = rng.randint(4, 20, size)
    return pd.DataFrame(
        {
            "stratum": stratum,
            "psu": psu,
            "weight": np.round(1000 * rng.lognormal(0.3 * exposed, 0.6), 2),
            "exposed": exposed,
            "score": score.round(4),
            "group": rng.randint(3, size=size),
            # The domain misses whole units, and all of the last stratum.
            "in_domain": (score > -0.5) & (stratum < 11) & ((psu > 0) | (stratum % 4 != 1)),
            "entry": entry,
            "exit": entry + np.minimum(np.ceil(lifetime * 2) / 2, limit),
            "died": lifetime <= limit,
        }
    ).astype({"in_domain": int, "died": int})


if __name__ == "__main__":
    survival_sample().to_csv(sys.stdout, index=False)
