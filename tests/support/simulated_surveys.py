"""Simulated surveys of a share in poor health whose every age and year is known."""

import numpy as np
import pandas as pd
from scipy.special import expit

from cohortspan.forecast.base import SEXES
from cohortspan.forecast.life_table import AGES, person_years
from tests.support.forecast_inputs import us_rates

DEATHS = us_rates(1990, 2019)
GROUPS = (18, 35, 55, 65, 75)


def true_share(year, drift=-0.01):
    """Over (sex, age)."""
    return expit(-1.3 + 0.04 * (AGES - 65) + drift * (year - 2010) + np.array([[0], [0.1]]))


def true_healthy_years(year, age=65, **truth):
    survivors, lived = person_years(DEATHS.rates[:, DEATHS.years == year][:, 0])
    return np.sum((lived * (1 - true_share(year, **truth)))[:, age:], axis=1) / survivors[:, age]


def surveys(years=range(2000, 2020), starts=GROUPS, size=4000, rng=None, **truth):
    """Rows of `health_prevalence`, with an open last group. Without `rng` they have no noise."""
    rows = []
    for year in years:
        lived = person_years(DEATHS.rates[:, np.abs(DEATHS.years - year).argmin()])[1]
        for sex, people, shares in zip(SEXES, lived, true_share(year, **truth), strict=True):
            for start, end in zip(starts, [*starts[1:], None], strict=True):
                share = np.average(shares[start:end], weights=people[start:end])
                found = rng.binomial(size, share) / size if rng else share
                rows.append((sex, year, year, start, end and end - 1, found))
    names = ["sex", "first_year", "last_year", "age_start", "age_end", "prevalence"]
    unknown = ("standard_error", "effective_sample_size", "question_changes_at_age")
    return pd.DataFrame(rows, columns=names).assign(
        population="USA",
        health_measure="simulated",
        sample_size=size,
        **dict.fromkeys((*unknown, "questionnaire_year"), np.nan),
    )


def with_odds_times(rows, factor, is_moved):
    odds = rows.prevalence / (1 - rows.prevalence) * np.where(is_moved, factor, 1)
    return rows.assign(prevalence=odds / (1 + odds))
