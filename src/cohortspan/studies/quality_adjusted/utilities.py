"""Self-rated health from 0 to 1, by smoking, BMI and age, in MEPS: the paper's Table A4."""

from __future__ import annotations

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.stats.glm import fit_glm
from cohortspan.stats.survey import Design

_NORM_AGES = np.array([18, *range(20, 90, 5)])


def utility_model(people: pd.DataFrame) -> pd.DataFrame:
    """The regression's terms, and its size and fit, from the model `stg_meps`."""
    used = people[["utility", "age", "bmi_class", "is_current_smoker"]].notna().all(axis=1)
    adults = people[used]
    indicators = {
        "current_smoker": adults.is_current_smoker,
        **{name: adults.bmi_class == name for name in BMI_CLASSES[1:]},
        "male": adults.is_male,
        "black": adults.race == "black",
        "other_race": adults.race == "other",
        **{f"income_{n}": adults.income == n for n in ("poor", "near_poor", "low", "middle")},
    }
    age = adults.age
    x = pd.DataFrame(indicators).assign(
        age=age, age_squared=age**2, age_cubed=age**3, age_x_male=age * adults.is_male, intercept=1
    )
    x = x.astype(float)
    design = Design.from_labels(people.stratum, people.psu).subset(used)
    fit = fit_glm(x, adults.utility, "linear", adults.weight, design)

    share = adults.weight / adults.weight.sum()
    unexplained = share @ (adults.utility - x @ fit.coefficients) ** 2
    r_squared = 1 - unexplained / (share @ (adults.utility - share @ adults.utility) ** 2)
    columns = {
        "coefficient": pd.Series(
            [*fit.coefficients, len(x), r_squared], [*x, "sample_size", "r_squared"]
        ),
        "standard_error": pd.Series(fit.standard_errors, x.columns),
        "population_share": share @ x[list(indicators)],
    }
    return pd.DataFrame(columns).reset_index(names="term")


def utility_norms(people: pd.DataFrame) -> pd.DataFrame:
    """The mean rating as a cubic in age, up to MEPS's top code of 85."""
    adults = people.dropna(subset=["utility", "age"])
    fit = fit_glm(np.vander(adults.age, 4), adults.utility, "linear", adults.weight)
    means = np.polyval(fit.coefficients, _NORM_AGES)
    return pd.DataFrame({"age": _NORM_AGES, "mean_utility": means.clip(0, 1)})
