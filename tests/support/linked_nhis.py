"""A simulated NHIS of 1986-2004 with deaths to 2006, whose hazard ratios and prevalence are known.

`python -m tests.support.linked_nhis` prints a small one as CSV for the scripts in tests/reference.
"""

import itertools
import sys

import numpy as np
import pandas as pd
from scipy.special import ndtr

from tests.support.nhis_files import write_ipums, write_linked_mortality, write_nchs

HAZARD_RATIOS = {"obese_1": 1.3, "obese_2": 1.9}
REPORT_INTERCEPT, REPORT_SLOPE, PROXY_GAP = -0.17, 1.06, 0.03

_END = 2007
_CLASSES = np.array(["underweight", "normal", "overweight", "obese_1", "obese_2"])
_CUTS = np.log([18.5, 25, 30, 35])
_BMI_SPREAD, _UNIT_SPREAD = 0.18, 0.02
_EDUCATION = {"less_than_high_school": 116, "high_school": 201, "some_college": 301, "college": 400}
_MARITAL = {"married": 11, "widowed": 20, "formerly_married": 30, "never_married": 50}
_REGIONS = {"northeast": 1, "midwest": 2, "south": 3, "west": 4}


def constant_ratios(bmi_class, age, age_at_survey):
    return 1 + sum((ratio - 1) * (bmi_class == name) for name, ratio in HAZARD_RATIOS.items())


def _mean_log_bmi(people, age, schooling):
    """Later cohorts are heavier. Schooling, from 0 to 3, lowers both BMI and mortality."""
    black_woman = (people.race == "black") & (people.sex == "female")
    by_age = 0.03 * (age - 55) / 10 - 0.008 * ((age - 55) / 10) ** 2
    return 3.33 + by_age + 0.003 * (people.born - 1940) + 0.08 * black_woman - 0.02 * schooling


def simulate(size, hazard_ratio=constant_ratios, seed=2013):
    """People with their true BMI. `hazard_ratio` may change with age only at multiples of five."""
    # RandomState's streams are frozen, so the committed reference values outlive NumPy releases.
    rng = np.random.RandomState(seed)
    years = np.arange(1986, 2005)
    # From 1997 only one adult in a family gives height and weight.
    yearly = np.where(years < 1997, 2, 1)
    year = np.sort(rng.choice(years, size, p=yearly / yearly.sum()))
    date = year + rng.uniform(size=size)
    age = 25 + 60 * rng.beta(1, 1.4, size)
    stratum, psu = rng.randint(1, 101, size), rng.randint(1, 3, size)
    unit_effects = rng.normal(size=(2, 2, 101, 3))[:, (year >= 1997).astype(int), stratum, psu]
    schooling, marital = rng.randint(4, size=size), rng.choice(4, size, p=[0.6, 0.1, 0.15, 0.15])
    people = pd.DataFrame(
        {
            "year": year,
            "date": date,
            "age": age,
            "born": date - age,
            "stratum": stratum,
            "psu": psu,
            "sex": rng.choice(["female", "male"], size),
            "race": rng.choice(["white", "black", "hispanic"], size, p=[0.72, 0.2, 0.08]),
            "education": np.array(list(_EDUCATION))[schooling],
            "marital_status": np.array(list(_MARITAL))[marital],
            "region": np.array(list(_REGIONS))[stratum % 4],
            "income_group": rng.choice(["below_poverty", "under_45000", "from_45000"], size),
            "is_proxy": (year < 1997) & (rng.uniform(size=size) < 0.3),
            "inches": rng.randint(60, 75, size),
        }
    )
    weight = rng.lognormal(0, 0.35, size) * np.where(people.race == "black", 0.6, 1)
    adults = 1e6 * (113 + 2.4 * (year - 1960))
    people["weight"] = np.round(weight * adults / np.bincount(year, weight)[year])
    log_bmi = _mean_log_bmi(people, age, schooling).to_numpy() + _UNIT_SPREAD * unit_effects[0]
    log_bmi += rng.normal(0, _BMI_SPREAD, size)
    people["bmi"], people["bmi_class"] = np.exp(log_bmi), _CLASSES[np.digitize(log_bmi, _CUTS)]
    frailty = 0.4 * (people.sex == "male") + 0.25 * (people.race == "black") - 0.15 * schooling
    frailty += 0.2 * (marital > 0) + 0.08 * unit_effects[1]
    people["death_age"] = _death_ages(people, np.exp(frailty.to_numpy()), hazard_ratio, rng)
    people["died"] = people.born + people.death_age < _END
    return people


def _death_ages(people, frailty, hazard_ratio, rng):
    """Gompertz mortality, inverted five years of age at a time."""
    entry, bmi_class, slope = people.age.to_numpy(), people.bmi_class.to_numpy(str), 0.085
    left, death_age = rng.exponential(size=len(people)), np.full(len(people), np.inf)
    for first in range(25, 110, 5):
        level = 5e-5 / slope * frailty * hazard_ratio(bmi_class, first + 2.5, entry)
        start = np.exp(slope * entry.clip(first, first + 5))
        spent = level * (np.exp(slope * (first + 5)) - start)
        dies = np.isinf(death_age) & (spent > left)
        death_age[dies] = np.log(start + left.clip(min=0) / level)[dies] / slope
        left -= spent
    return death_age


def true_shares(people, sex, race):
    """Under constant ratios: the mean, over deaths at 35-84, of the share at that age and birth."""
    deaths = people[
        people.died
        & people.death_age.between(35, 85)
        & (people.bmi_class != "underweight")
        & ((people.sex == sex) | (sex == "both"))
        & ((people.race == race) | (race == "all"))
    ]
    means = np.array([_mean_log_bmi(deaths, deaths.death_age, schooling) for schooling in range(4)])
    above = [
        ndtr((means - cut) / np.hypot(_BMI_SPREAD, _UNIT_SPREAD)).mean(axis=0) for cut in _CUTS
    ]
    prevalence = {"obese_1": (above[2] - above[3]) / above[0], "obese_2": above[3] / above[0]}
    excess = {name: prevalence[name] * (ratio - 1) for name, ratio in HAZARD_RATIOS.items()}
    excess["all"] = sum(excess.values())
    return {
        name: np.average(part / (1 + excess["all"]), weights=deaths.weight)
        for name, part in excess.items()
    }


def standard_scores(people, hazard_ratios, totals):
    """The two marts' rows with `z`: how many standard errors each is from the truth."""
    log_error = np.log(hazard_ratios.hazard_ratio_upper / hazard_ratios.hazard_ratio) / 1.96
    miss = np.log(hazard_ratios.hazard_ratio / hazard_ratios.obesity_class.map(HAZARD_RATIOS))
    groups = totals[["sex", "race"]].drop_duplicates().itertuples(index=False)
    truth = {tuple(group): true_shares(people, *group) for group in groups}
    true = [truth[row.sex, row.race][row.obesity_class] for row in totals.itertuples()]
    return (
        hazard_ratios.assign(z=miss / log_error),
        totals.assign(
            true_share=true, z=(totals.attributable_share - true) / totals.standard_error
        ),
    )


def as_analysed(people):
    """The rows that the hazard models are given, with no misreporting and times to the quarter."""
    people = people[people.bmi_class != "underweight"]
    entry_age = np.floor(people.age) + 0.5
    followed = np.minimum(people.death_age - people.age, _END - people.date)
    return people.assign(
        survey="nhis",
        entry_age=entry_age,
        exit_age=np.minimum(entry_age + np.ceil(followed * 4) / 4 - 0.125, 100),
        died=people.died & (entry_age + followed < 100),
        birth_cohort=(people.born // 5 * 5).astype(int),
    ).drop(columns=["date", "age", "born", "is_proxy", "inches", "bmi", "death_age"])


def write_files(people, folder):
    """An IPUMS extract to 1996, NCHS's files from 1997, and the correction for misreports."""
    reported = np.exp(
        (np.log(people.bmi) - REPORT_INTERCEPT) / REPORT_SLOPE - PROXY_GAP * people.is_proxy
    )
    death_date = (people.born + people.death_age).where(people.died)
    coded = pd.DataFrame(
        {
            "YEAR": people.year,
            "QUARTER": people.date % 1 * 4 // 1 + 1,
            "STRATA": people.stratum,
            "PSU": people.psu,
            "PERWEIGHT": people.weight,
            "AGE": people.age // 1,
            "SEX": people.sex.map({"male": 1, "female": 2}),
            "RACEA": np.where(people.race == "black", 200, 100),
            "HISPETH": np.where(people.race == "hispanic", 20, 10),
            "EDUC": people.education.map(_EDUCATION),
            "MARSTAT": people.marital_status.map(_MARITAL),
            "REGION": people.region.map(_REGIONS),
            "HEIGHT": people.inches,
            "WEIGHT": reported * (people.inches * 0.0254) ** 2 / 0.45359237,
            "MORTSTAT": np.where(people.died, 1, 2),
            "MORTDODY": (death_date // 1).fillna(9999),
            "MORTDODQ": (death_date % 1 * 4 // 1 + 1).fillna(9),
            "MORTWT": people.weight,
        }
    )
    early = coded.assign(
        RESPOND=np.where(people.is_proxy, 3, 1),
        POORYN=np.where(people.income_group == "below_poverty", 2, 1),
        INCIMP1=people.income_group.map({"below_poverty": 2, "under_45000": 22, "from_45000": 51}),
    )
    late = coded.assign(SAMPWEIGHT=people.weight, MORTWTSA=people.weight, BMI=reported)
    write_ipums(early[people.year < 1997], folder)
    write_nchs(late[people.year >= 1997], folder)
    write_linked_mortality(late[people.year >= 1997], folder)
    cells = itertools.product(["female", "male"], ["black", "white", "other"], [25, 40, 55, 70])
    correction = pd.DataFrame(cells, columns=["sex", "race", "age"])
    correction.assign(intercept=REPORT_INTERCEPT, slope=REPORT_SLOPE).to_csv(
        folder / "simulated_bmi_correction.csv", index=False
    )


if __name__ == "__main__":
    as_analysed(simulate(12_000)).to_csv(sys.stdout, index=False)
