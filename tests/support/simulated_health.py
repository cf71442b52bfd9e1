"""A simulated population with known transition rates and cohort effects, and surveys of it.

The truth is integrated in continuous time, so it shares no formula with the estimators.
"""

from functools import cache

import numpy as np
import pandas as pd
from scipy.special import expit, logit

SEXES = ("female", "male")
SURVEY_YEARS = np.arange(1982, 2019)
PEOPLE_PER_YEAR = 100_000
HAZARD_RATIOS = np.array([2.02, 2.10])
# By sex: per year smoked, and per percentage point of obesity.
COEFFICIENTS = {
    "onset": np.array([[0.010, 0.012], [0.015, 0.008]]),
    "healthy_death": np.array([[0.020, 0.004], [0.025, 0.006]]),
}
EARLY_QUESTIONNAIRE_SHIFT = 0.2

_YEARS, _AGES = np.arange(1900, 2031), np.arange(30, 111)
_COHORTS = np.arange(1865, 2045, 5)


def cohort_histories():
    smoking = [
        1 + 10 * np.exp(-(((_COHORTS - 1940) / 30) ** 2)),
        4 + 14 * np.exp(-(((_COHORTS - 1918) / 38) ** 2)),
    ]
    obesity = [0.07 + 0.4 * expit((_COHORTS - middle) / 12) for middle in (1960, 1963)]
    index = pd.MultiIndex.from_product([SEXES, _COHORTS], names=["sex", "birth_cohort"])
    values = {"years_smoked_before_40": np.ravel(smoking), "obesity_at_40": np.ravel(obesity)}
    return pd.DataFrame(values, index).reset_index()


@cache
def _rates():
    """Onset and the two death rates, over (sex, year, age)."""
    births, histories = _YEARS[:, None] - _AGES, cohort_histories()
    terms = np.array(
        [
            [
                np.interp(births, _COHORTS + 2, rows.years_smoked_before_40) - 10,
                np.interp(births, _COHORTS + 2, rows.obesity_at_40) * 100 - 15,
            ]
            for _, rows in histories.groupby("sex")
        ]
    )
    age, time = _AGES - 70, (_YEARS[:, None] - 2000).clip(min=-40)
    onset = np.log([[[0.024]], [[0.022]]]) + 0.06 * age - (0.008 - 0.0001 * age) * time
    death = np.log([[[0.015]], [[0.021]]]) + 0.082 * age - (0.014 - 0.0002 * age) * time
    onset, death = (
        np.exp(level + np.einsum("sjtx,sj->stx", terms, COEFFICIENTS[name]))
        for name, level in (("onset", onset), ("healthy_death", death))
    )
    return onset, death, death * HAZARD_RATIOS[:, None, None]


def _live(prevalence, onset, healthy_death, unhealthy_death, years=1.0):
    """Survivors in each state after `years` at constant rates, and the years lived in each."""
    leaving = onset + healthy_death
    healthy = (1 - prevalence) * np.exp(-leaving * years)
    stayed = np.exp(-unhealthy_death * years)
    unhealthy = prevalence * stayed + onset * ((1 - prevalence) * stayed - healthy) / (
        leaving - unhealthy_death
    )
    healthy_years = (1 - prevalence - healthy) / leaving
    unhealthy_years = (prevalence - unhealthy + onset * healthy_years) / unhealthy_death
    return healthy, unhealthy, healthy_years, unhealthy_years


@cache
def _population():
    """Prevalence on 1 January at exact ages and at mid-year, and the all-cause death rate."""
    rates = _rates()
    opening = np.full(rates[0].shape, 0.1)
    for year in range(len(_YEARS) - 1):
        healthy, unhealthy, *_ = _live(opening[:, year], *(rate[:, year] for rate in rates))
        opening[:, year + 1, 1:] = (unhealthy / (healthy + unhealthy))[:, :-1]
    healthy, unhealthy, *_ = _live(opening, *rates, years=0.5)
    *_, healthy_years, unhealthy_years = _live(opening, *rates)
    deaths = healthy_years * rates[1] + unhealthy_years * rates[2]
    return opening, unhealthy / (healthy + unhealthy), deaths / (healthy_years + unhealthy_years)


def true_healthy_years():
    """From 55 to 85, in each year's period table."""
    prevalence, alive, lived = _population()[0][..., 55 - _AGES[0]], 1.0, 0.0
    for age in range(55 - _AGES[0], 85 - _AGES[0]):
        healthy, unhealthy, years, _ = _live(prevalence, *(rate[..., age] for rate in _rates()))
        lived = lived + alive * years
        alive, prevalence = alive * (healthy + unhealthy), unhealthy / (healthy + unhealthy)
    index = pd.MultiIndex.from_product([SEXES, _YEARS], names=["sex", "year"])
    return pd.Series(lived.ravel(), index, name="truth")


def _grid(ages):
    index = pd.MultiIndex.from_product([SEXES, SURVEY_YEARS, ages], names=["sex", "year", "age"])
    return index.to_frame(index=False)


def _look_up(values, rows):
    sex = (rows.sex == "male").to_numpy(int)
    return values[sex, rows.year - _YEARS[0], rows.age.clip(lower=_AGES[0]) - _AGES[0]]


def _share_of_people(age):
    survival = expit((78 - np.arange(111)) / 9)
    return (survival / survival.sum() / len(SEXES))[age]


def death_rates(rng):
    """With the Poisson noise of 280 million people."""
    rows = _grid(np.arange(111))
    exposure = 2.8e8 * _share_of_people(rows.age)
    deaths = rng.poisson(_look_up(_population()[2], rows) * exposure)
    return rows.assign(population="USA", exposure=exposure, death_rate=deaths / exposure)


def _reported_prevalence(rows):
    shift = EARLY_QUESTIONNAIRE_SHIFT * (rows.year < 1997).to_numpy()
    return expit(logit(_look_up(_population()[1], rows)) + shift)


def ipums_people(rng):
    """A clustered, weighted sample of every age, under IPUMS's names and codes."""
    count = PEOPLE_PER_YEAR * len(SURVEY_YEARS)
    rows = pd.DataFrame(
        {
            "year": np.repeat(SURVEY_YEARS, PEOPLE_PER_YEAR),
            "sex": pd.Categorical.from_codes(rng.integers(2, size=count), SEXES),
            "age": rng.choice(111, count, p=_share_of_people(np.arange(111)) * len(SEXES)),
        }
    )
    unit = rng.integers(600, size=count)
    share = _reported_prevalence(rows)
    unit_effect = rng.uniform(-0.3, 0.3, (len(SURVEY_YEARS), 600))[rows.year - 1982, unit]
    is_limited = rng.random(count) < share + unit_effect * share * (1 - share)
    return pd.DataFrame(
        {
            "YEAR": rows.year,
            "STRATA": 1001 + unit // 2,
            "PSU": 1 + unit % 2,
            "PERWEIGHT": rng.integers(1000, 4600, count),
            "AGE": rows.age.clip(upper=85),
            "SEX": np.where(rows.sex == "male", 1, 2),
            "LANY": np.where(is_limited, 10, 20),
        }
    )


def prevalence_cells(rng):
    """Rows of `health_prevalence` drawn directly, at a design effect of 1.2."""
    rows = _grid(np.arange(50, 85))
    size = np.round(PEOPLE_PER_YEAR * _share_of_people(rows.age) / 1.2).astype(int)
    return pd.DataFrame(
        {
            "population": "USA",
            "health_measure": "activity_limitation",
            "sex": rows.sex,
            "first_year": rows.year,
            "last_year": rows.year,
            "age_start": rows.age,
            "age_end": rows.age,
            "prevalence": rng.binomial(size, _reported_prevalence(rows)) / size,
            "standard_error": np.nan,
            "sample_size": size,
            "effective_sample_size": np.nan,
            "questionnaire_year": np.where(rows.year < 1997, 1982, 1997),
            "question_changes_at_age": np.where(rows.year < 1997, 70, np.nan),
        }
    )


def hazard_ratios():
    return pd.DataFrame({"sex": SEXES, "hazard_ratio": HAZARD_RATIOS}).assign(
        population="USA",
        health_measure="activity_limitation",
        log_standard_error=0.007,
        is_default=True,
    )
