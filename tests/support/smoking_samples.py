"""Simulated lung cancer deaths, NHANES adults and MEPS adults, each with a known truth.

`python -m tests.support.smoking_samples FOLDER` writes them for tests/reference/smoking.R.
RandomState's streams are frozen, so the committed reference values outlive NumPy releases.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.forecast.base import grid_frame
from cohortspan.studies.quality_adjusted.groups import SMOKING
from tests.support.cause_death_files import mortality_panel
from tests.support.writing import record

TRUE_ELASTICITY = 1.3
TRUE_DECREMENTS = {"current_smoker": 0.07, "overweight": 0.01, "obese_1": 0.05, "obese_2": 0.12}
INCOMES = ["poor", "near_poor", "low", "middle", "high"]


def cohort_smoking(birth_cohort):
    return 4 + 12 * np.exp(-(((np.asarray(birth_cohort) - 1920) / 40) ** 2))


def lung_cancer_deaths(noise=0.1):
    """One sex, in the columns of the model `lung_cancer_deaths`."""
    rng = np.random.RandomState(1947)
    cells = grid_frame({"year": range(1952, 2017), "age": range(40, 90, 5)}, exposure=3e6)
    cohort = (cells.year - cells.age - 2) // 5 * 5
    smoked = cohort_smoking(cohort)
    shock = np.exp(rng.normal(0, noise, (100, 10))[(cohort - 1800) // 5, cells.age // 5 - 8])
    rate = 1e-5 * np.exp(0.07 * (cells.age - 40)) * smoked**TRUE_ELASTICITY * shock
    return cells.assign(
        birth_cohort=cohort,
        years_smoked_before_40=smoked,
        is_placeholder=False,
        deaths=rng.poisson(rate * cells.exposure),
    )


def _design(rng, size):
    return {
        "stratum": rng.randint(1, 21, size),
        "psu": rng.randint(1, 3, size),
        "weight": np.round(rng.lognormal(8, 0.5, size), 2),
    }


def nhanes_adults(size=4000):
    """In the columns of the model `smoking_bmi_people`."""
    rng = np.random.RandomState(1971)
    smoking, bmi, age = (
        rng.randint(4, size=size),
        rng.randint(4, size=size),
        rng.randint(20, 80, size),
    )
    monthly = np.exp(-6.5 + 0.03 * (age - 50) + 0.3 * smoking + 0.15 * bmi)
    lifetime, limit = np.floor(rng.exponential(1 / monthly)), rng.randint(24, 240, size)
    return pd.DataFrame(
        _design(rng, size)
        | {
            "age": age,
            "race": rng.choice(["white", "black", "hispanic", "other"], size),
            "has_college_degree": rng.uniform(size=size) < 0.3,
            "smoking_status": np.array(SMOKING)[smoking],
            "bmi_class": np.where(rng.uniform(size=size) < 0.97, np.array(BMI_CLASSES)[bmi], None),
            "is_survey_usable": True,
            "died": lifetime < limit,
            "months_from_exam": np.minimum(lifetime, limit).astype(int),
        }
    )


def meps_adults(size=1500):
    """In the columns of the model `stg_meps`."""
    rng = np.random.RandomState(2003)
    age, smokes = rng.randint(18, 86, size), rng.uniform(size=size) < 0.25
    bmi = pd.Series(rng.choice(BMI_CLASSES, size))
    loss = TRUE_DECREMENTS["current_smoker"] * smokes + bmi.map(TRUE_DECREMENTS).fillna(0)
    return pd.DataFrame(
        _design(rng, size)
        | {
            "age": age,
            "is_male": rng.uniform(size=size) < 0.5,
            "race": rng.choice(["white", "black", "other"], size),
            "income": rng.choice(INCOMES, size),
            "bmi_class": bmi.where(rng.uniform(size=size) < 0.95),
            "is_current_smoker": smokes,
            "utility": (0.92 - 0.002 * age - loss + rng.normal(0, 0.03, size)).round(2),
        }
    )


def meps_variables(size=1500):
    """The same adults under AHRQ's names and codes."""
    adults = meps_adults(size)
    return pd.DataFrame(
        {
            "DUPERSID": [f"{20001 + number}101" for number in range(size)],
            "AGE42X": adults.age,
            "SEX": 2 - adults.is_male,
            "RACEX": adults.race.map({"white": 1, "black": 2, "other": 4}),
            "POVCAT03": adults.income.map(INCOMES.index) + 1,
            "BMINDX53": adults.bmi_class.map(
                dict(zip(BMI_CLASSES, (18.5, 25, 34.9, 35), strict=True))
            ),
            "ADSMOK42": 2 - adults.is_current_smoker,
            "ADSCAL42": (100 * adults.utility).round().astype(int),
            "SAQWT03F": adults.weight,
            "VARSTR": adults.stratum,
            "VARPSU": adults.psu,
        }
    ).fillna(-9.0)


def meps_records(size=1500):
    """The same adults at the columns of h79.dat."""
    return [
        record(
            4475,
            {
                1: row.DUPERSID * 2,
                202: f"{row.AGE42X:2}",
                214: f"{row.SEX}{row.RACEX}",
                373: f"{row.POVCAT03}",
                805: f"{row.BMINDX53:5.1f}",
                914: f"{row.ADSMOK42:2}",
                970: f"{row.ADSCAL42:3}",
                4448: f"{row.SAQWT03F:12.6f}",
                4472: f"{row.VARSTR:3}{row.VARPSU}",
            },
        )
        for row in meps_variables(size).itertuples()
    ]


if __name__ == "__main__":
    for sample in (lung_cancer_deaths, mortality_panel, nhanes_adults, meps_adults):
        sample().to_csv(Path(sys.argv[1], f"{sample.__name__}.csv"), index=False)
