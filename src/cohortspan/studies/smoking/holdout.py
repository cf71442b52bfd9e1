"""The dissertation's test: fit through 1999, and predict later lung cancer rates at 50-84."""

from __future__ import annotations

import pandas as pd

from cohortspan.studies.smoking.age_groups import years_smoked
from cohortspan.studies.smoking.base_rates import smoothed_rates
from cohortspan.studies.smoking.lung_cancer import SMOKING_TERM, fit_cohort_model, fit_smoking_model

LAST_FITTED_YEAR = 1999


def holdout_errors(deaths: pd.DataFrame, history: pd.DataFrame) -> pd.DataFrame:
    """One sex's errors, as shares of the observed rate, by method and five-year period."""
    past = deaths[deaths.year <= LAST_FITTED_YEAR]
    later = deaths[(deaths.year > LAST_FITTED_YEAR) & deaths.age.between(50, 80)]
    smoking, cohorts = fit_smoking_model(past), fit_cohort_model(past)

    last_period = (
        past[past.year > LAST_FITTED_YEAR - 5].groupby("age")[["deaths", "exposure"]].sum()
    )
    smoothed = smoothed_rates(past)
    base = smoothed[smoothed.year == LAST_FITTED_YEAR].set_index("age").lung_cancer_rate
    smoked = years_smoked(history, later.year, later.age)
    smoked_at_base = years_smoked(history, LAST_FITTED_YEAR, later.age)
    predicted = {
        "main": later.age.map(base)
        * (smoked / smoked_at_base) ** smoking.coefficient(SMOKING_TERM),
        "model_rates": smoking.rates_from_smoking(history, later.year, later.age),
        "cohort_effects": cohorts.rates_from_cohorts(later.birth_cohort, later.age),
        "no_change": later.age.map(last_period.deaths / last_period.exposure),
    }
    rows = []
    for method, rates in predicted.items():
        cells = later.assign(expected=rates * later.exposure)
        for _, period in cells.groupby(cells.year // 5):
            totals = period.groupby("age")[["deaths", "expected"]].sum()
            # Methods are compared on the same cells or not at all.
            if period.expected.notna().all() and (totals.deaths > 0).all():
                errors = 1 - totals.expected / totals.deaths
                rows.append(
                    {
                        "method": method,
                        "first_year": period.year.min(),
                        "last_year": period.year.max(),
                        "mean_error": errors.mean(),
                        "mean_absolute_error": errors.abs().mean(),
                    }
                )
    return pd.DataFrame(rows)
