"""The death rate of the unhealthy over that of the healthy, from linked mortality."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike
from scipy.special import ndtr

from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Fit, FitError
from cohortspan.stats.cox import fit_cox
from cohortspan.stats.survey import Design

HAZARD_RATIOS = Columns(
    population=str,
    health_measure=str,
    sex=str,
    hazard_ratio=float,
    log_standard_error=float,
    death_count=int,
    age_interaction_per_decade=float,
    age_interaction_p_value=float,
    year_interaction_per_decade=float,
    year_interaction_p_value=float,
    note=str,
)
_MIN_DEATHS = 50


def hazard_ratio_table(episodes: pd.DataFrame) -> pa.Table:
    rows = []
    for measure, sample in episodes.groupby("health_measure", observed=True):
        design = Design.from_labels(sample.stratum, sample.psu)
        for sex, own in sample.groupby("sex", observed=True):
            row = {"population": "USA", "health_measure": measure, "sex": sex}
            row["death_count"] = own.died.sum()
            try:
                row |= _estimate(own, design.subset(sample.sex == sex))
            except FitError as error:
                row["note"] = f"Not estimated: {error}."
            rows.append(row)
    return HAZARD_RATIOS.table(rows)


def _estimate(episodes: pd.DataFrame, design: Design) -> dict[str, float]:
    unhealthy = episodes.is_unhealthy.to_numpy(bool)
    if min(episodes.died[unhealthy].sum(), episodes.died[~unhealthy].sum()) < _MIN_DEATHS:
        raise FitError(f"the healthy or the unhealthy have fewer than {_MIN_DEATHS} deaths")

    def cox(*covariates: ArrayLike) -> Fit:
        columns = np.column_stack(covariates).astype(float)
        times = episodes.entry_age, episodes.exit_age
        return fit_cox(columns, *times, episodes.died, episodes.weight, design)

    main = cox(unhealthy)
    result = {
        "hazard_ratio": np.exp(main.coefficients[0]),
        "log_standard_error": main.standard_errors[0],
    }
    age = (episodes.band_start - episodes.band_start.mean()) / 10
    year = (episodes.survey_year - episodes.survey_year.mean()) / 10
    # Age is the clock, so it needs no main effect.
    for name, values, main_effects in (("age", age, ()), ("year", year, (year,))):
        if values.nunique() > 1:
            fit = cox(unhealthy * values, unhealthy, *main_effects)
            slope, error = fit.coefficients[0], fit.standard_errors[0]
            result[f"{name}_interaction_per_decade"] = np.exp(slope)
            result[f"{name}_interaction_p_value"] = 2 * ndtr(-abs(slope / error))
    return result
