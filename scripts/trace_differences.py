"""Change one assumption at a time, to see why three results differ from the published ones.

python scripts/trace_differences.py WAREHOUSE NHANES_FOLDER

The warehouse must have been built on WHO's lung cancer deaths and NHANES 1999-2018 with its linked
deaths. The folder holds the weight histories, WHQ*.xpt, which may be gzipped. The figures are
quoted in docs/methods: smoking.md, quality-adjusted.md and attributable-deaths.md.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from cohortspan.forecast.base import BASELINE
from cohortspan.runtime.tables import to_frame, to_settings
from cohortspan.stats.base import Array
from cohortspan.stats.cox import fit_cox
from cohortspan.stats.survey import Design
from cohortspan.studies.quality_adjusted.effects import (
    DRIVERS,
    PAPERS_BASE_YEAR,
    PAPERS_LAST_YEAR,
    Inputs,
    Outlook,
)
from cohortspan.studies.quality_adjusted.groups import AGE_STARTS
from cohortspan.studies.quality_adjusted.shares import growth, normalised
from cohortspan.studies.smoking.age_groups import years_smoked
from cohortspan.studies.smoking.holdout import holdout_errors
from cohortspan.warehouse.layout import Layout

Database = duckdb.DuckDBPyConnection
Rows = Iterator[dict[str, object]]

YEARLY_RISE_IN_BMI = 0.005
_KILOGRAMS_PER_POUND = 0.45359237
_AGE_GROUPS = ((25, 55), (55, 65), (65, 75), (75, 85))


def _us_rows(database: Database, model: str) -> pd.DataFrame:
    return to_frame(database.sql(f"from intermediate.{model} where population = 'USA'"))


def lung_cancer_holdout(database: Database) -> Rows:
    """The error of the model's own rates in 2005-09, as the smoking series is changed."""
    cohorts = _us_rows(database, "forecast_cohorts").dropna(subset="years_smoked_before_40")
    changes = {
        "none": (0, False),
        "smoking five years earlier": (5, False),
        "cohorts before 1890 kept": (0, True),
        "both": (5, True),
    }
    for sex, deaths in _us_rows(database, "lung_cancer_deaths").groupby("sex"):
        series = cohorts[(cohorts.sex == sex) & (cohorts.scenario == BASELINE)]
        for change, (years_earlier, keeps_early_cohorts) in changes.items():
            history = series.assign(birth_cohort=series.birth_cohort - years_earlier)
            changed = deaths.assign(
                # Those aged 0-4 in a cohort's last birth year are that cohort.
                years_smoked_before_40=years_smoked(history, deaths.birth_cohort + 4, 0),
                is_placeholder=deaths.is_placeholder & (not keeps_early_cohorts),
            )
            errors = holdout_errors(changed, history).set_index(["method", "first_year"])
            error = errors.mean_absolute_error["model_rates", 2005]
            yield {"sex": sex, "change": change, "error_percent": 100 * error}


def quality_adjusted_effect(database: Database) -> Rows:
    """The change in life expectancy at 18 from 2005 to 2020, by hazard ratios and BMI trend."""
    [inputs] = Inputs.for_each_population(
        _us_rows(database, "death_rates"),
        _us_rows(database, "smoking_bmi_shares"),
        _us_rows(database, "smoking_bmi_hazard_ratios"),
        _us_rows(database, "utilities"),
        to_settings(database.table("raw.build_settings")),
    )
    outlook = Outlook(inputs, PAPERS_BASE_YEAR)
    elapsed = PAPERS_LAST_YEAR - PAPERS_BASE_YEAR
    smoking, by_class = (
        growth(trend, np.array([elapsed])) for trend in (outlook.trend.smoking, outlook.trend.bmi)
    )
    adults = database.sql(
        "select age, measured_bmi, pooled_exam_weight from intermediate.nhanes_people "
        "where first_year in (2003, 2005) and age >= 20 and measured_bmi >= 18.5 "
        "and pooled_exam_weight > 0 and is_pregnant is not true"
    ).df()

    def adults_by_class(bmi: pd.Series) -> Array:
        cells = np.digitize(adults.age, AGE_STARTS), np.digitize(bmi, (25, 30, 35))
        return pd.crosstab(*cells, adults.pooled_exam_weight.to_numpy(), aggfunc="sum").to_numpy()

    before = adults_by_class(adults.measured_bmi)
    after = adults_by_class(adults.measured_bmi * (1 + YEARLY_RISE_IN_BMI) ** elapsed)
    by_person = np.broadcast_to((after / before)[..., None], by_class.shape)
    for trend, bmi in (("class shares", by_class), ("every BMI rises", by_person)):
        shares = normalised(outlook.base.shares[0] * bmi[0, :, None, :, 0])
        obesity = np.average(shares[..., 2:].sum(axis=(1, 2)), weights=before.sum(axis=1))
        for ratios in ("main", "published"):
            table = replace(outlook.table, hazard_ratios=inputs.hazard_ratios[ratios])
            changes = outlook.since_base(outlook.by_driver(table, smoking, bmi))[0, :, :, 0]
            labels = {"bmi_trend": trend, "obese_percent": 100 * obesity, "hazard_ratios": ratios}
            years, adjusted = (dict(zip(DRIVERS, row, strict=True)) for row in changes)
            yield labels | years | {"combined_quality_adjusted": adjusted["combined"]}


def white_women_s_share(database: Database, nhanes_folder: Path) -> Rows:
    """The share of deaths at 35-84 attributable to obesity, all from the same women."""
    people = database.sql(
        "from intermediate.nhanes_people where pooled_exam_weight > 0 and died is not null"
    ).df()
    heaviest_kg = people.seqn.map(_heaviest_pounds(nhanes_folder)) * _KILOGRAMS_PER_POUND
    recalled_bmi = heaviest_kg / (people.measured_height_cm / 100) ** 2
    people = people.assign(
        highest_bmi=np.fmax(people.measured_bmi, recalled_bmi),
        income=pd.cut(people.income_to_poverty_ratio, [0, 1, 3, np.inf], right=False),
        marital_status=people.marital_status.mask(people.is_widowed.fillna(False), "widowed"),
    )
    background = ["education", "income", "marital_status"]
    with_smoking = [*background, "smoking_status"]
    is_analysed = people.eval(
        "sex == 'female' and race == 'white' and 25 <= age <= 84 and measured_bmi >= 18.5"
    ).fillna(False)
    is_analysed &= ~(people.is_top_coded | people.is_pregnant.fillna(False))
    is_analysed &= people[[*with_smoking, "reported_bmi", "months_from_exam"]].notna().all(axis=1)
    design = Design.from_labels(people.stratum, people.psu).subset(is_analysed.to_numpy(bool))
    women = people[is_analysed]
    for bmi, controls in (
        ("measured_bmi", background),
        ("reported_bmi", background),
        ("measured_bmi", with_smoking),
        ("highest_bmi", with_smoking),
    ):
        share, error = _attributable_share(women, design, bmi, controls)
        labels = {"women": len(women), "bmi": bmi, "adjusts_for_smoking": controls != background}
        yield labels | {"percent": 100 * share, "standard_error": 100 * error}


def _heaviest_pounds(folder: Path) -> pd.Series:
    """The most that each participant recalls having weighed. Codes from 7777 are no answer."""
    files = [pd.read_sas(path, format="xport") for path in sorted(folder.glob("WHQ*.xpt*"))]
    if not files:
        sys.exit(f"{folder} has no WHQ*.xpt file")
    pounds = pd.concat(files).set_index("SEQN").WHD140
    return pounds[pounds < 7777]


def _attributable_share(
    women: pd.DataFrame, design: Design, bmi: str, controls: list[str]
) -> tuple[float, float]:
    """From a Cox model with a ratio for each class and age group, and the deaths as counted."""
    entry_age = women.age.to_numpy(float) + 0.5
    exit_age = entry_age + women.months_from_exam.to_numpy(float).clip(min=0.5) / 12
    starts, ends = np.array(_AGE_GROUPS).T
    entry, exit_ = np.maximum(entry_age[:, None], starts), np.minimum(exit_age[:, None], ends)
    person, age_group = np.nonzero(exit_ > entry)
    entry, exit_ = entry[person, age_group], exit_[person, age_group]
    died = women.died.to_numpy(bool)[person] & (exit_ == exit_age[person])
    weight = women.pooled_exam_weight.to_numpy(float)[person]

    obesity_class = np.digitize(women[bmi], (30, 35))[person]
    exposed = np.column_stack(
        [(obesity_class == c) & (age_group == a) for c in (1, 2) for a in range(len(starts))]
    )
    adjusted = pd.get_dummies(women[controls], drop_first=True).to_numpy(float)[person]
    fit = fit_cox(np.hstack([exposed, adjusted]), entry, exit_, died, weight, design.subset(person))

    terms = exposed.shape[1]
    death_shares = np.average(exposed, axis=0, weights=weight * (died & (exit_ >= 35)))
    still_dying = death_shares / np.exp(fit.coefficients[:terms])
    variance = still_dying @ fit.covariance[:terms, :terms] @ still_dying
    return (death_shares - still_dying).sum(), float(np.sqrt(variance))


if __name__ == "__main__":
    warehouse, nhanes = map(Path, sys.argv[1:])
    with duckdb.connect(Layout(warehouse).working_database, read_only=True) as working:
        for title, rows in {
            "Lung cancer holdout": lung_cancer_holdout(working),
            "Life expectancy at 18": quality_adjusted_effect(working),
            "White women's deaths attributable to obesity": white_women_s_share(working, nhanes),
        }.items():
            print(f"{title}\n{pd.DataFrame(rows).round(2).to_string(index=False)}\n")
