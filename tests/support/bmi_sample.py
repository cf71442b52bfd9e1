"""A simulated survey of BMI histories with follow-up, in the columns of the model `bmi_people`.

`python -m tests.support.bmi_sample` prints it as CSV for tests/reference/obesity.R.
"""

import sys

import numpy as np
import pandas as pd


def bmi_sample(size=2500):
    # RandomState's streams are frozen, so the committed reference values outlive NumPy releases.
    rng = np.random.RandomState(2014)
    stratum, psu = rng.randint(20, size=size), rng.randint(2, size=size)
    shared = rng.normal(0, 0.3, (20, 2))[stratum, psu]
    age, female = rng.randint(30, 86, size), rng.uniform(size=size) < 0.5
    at_25 = rng.choice(4, size, p=[0.5, 0.3, 0.15, 0.05])
    before = np.digitize(at_25 + rng.logistic(size=size), [0.3, 1.5, 2.7])
    drive = 1.5 * before - 0.02 * (age - 50) + 0.2 * female + shared
    now = np.digitize(drive + rng.logistic(size=size), [0.4, 2.5, 4.2])
    monthly = np.exp(-6.3 + 0.05 * (age - 50) + 0.3 * (now == 3) + 0.2 * at_25 + shared)
    lifetime, limit = np.floor(rng.exponential(1 / monthly)), rng.randint(12, 90, size)
    return pd.DataFrame(
        {
            "person": np.arange(size),
            "first_year": 1999,
            "last_year": 2000,
            "stratum": stratum,
            "psu": psu,
            "weight": np.round(1000 * rng.lognormal(0.1 * now, 0.5), 2),
            "sex": np.where(female, "female", "male"),
            "age": age,
            "is_top_coded": age == 85,
            "race": rng.choice(["white", "black", "hispanic", "other"], size),
            "education": rng.choice(
                ["less_than_high_school", "high_school", "some_college", "college"], size
            ),
            "smoking_status": rng.choice(["never", "former", "current"], size),
            "level_now": now,
            "level_10_years_ago": np.where(age > 35, before, np.nan),
            "level_at_25": np.where(rng.uniform(size=size) < 0.95, at_25, np.nan),
            "died": lifetime < limit,
            "months_from_exam": np.minimum(lifetime, limit).astype(int),
        }
    )


if __name__ == "__main__":
    bmi_sample().to_csv(sys.stdout, index=False)
