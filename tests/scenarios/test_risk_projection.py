"""The baseline of smoking and BMI: against the surveys, the cohort histories and known truths."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit

from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.risks.bmi_surface import CLASS_SHARES, fit_bmi
from cohortspan.forecast.risks.lexis_grid import FIRST_BIRTH_YEAR, Curve, by_year
from cohortspan.forecast.risks.past_projections import backtest_risks
from cohortspan.forecast.risks.risk_fitting import fit_relative_risks
from cohortspan.forecast.risks.risk_projection import RiskInputs
from cohortspan.forecast.risks.smoking_course import follow_smoking
from cohortspan.forecast.scenarios.risk_tables import risk_tables
from tests.support.forecast_inputs import as_frame, us_histories, us_observations
from tests.support.risk_inputs import RATES, SETTINGS, us_projection, us_risk_inputs


def test_two_years_of_smoking_worked_on_paper():
    # Half start at 0. Their extra hazard is 0.1, so they thin out, and at 1 a fifth of them quit.
    course = follow_smoking(
        np.array([np.log(2), 0]),
        np.array([0, -np.log(0.8)]),
        np.ones(1),
        np.full(2, 0.1),
        are_never_smokers_rates=True,
    )
    smokers = np.exp(-0.1) / (1 + np.exp(-0.1))
    assert_allclose(course.current, [0.5, 0.8 * smokers])
    assert_allclose(course.former, [0, 0.2 * smokers])


@pytest.mark.parametrize(
    ("share", "source", "year"),
    [
        ("current_smoker_share", "NHIS", 2017),
        ("former_smoker_share", "NHIS", 2017),
        ("obesity_share", "NHANES", 2022),
    ],
)
def test_the_baseline_agrees_with_the_latest_surveys(share, source, year):
    inputs = us_risk_inputs()
    rows = pd.concat([inputs.smoking_surveys, inputs.bmi_surveys], ignore_index=True)
    rows["obesity_share"] = rows.obese_1_share + rows.obese_2_share
    rows = rows.dropna(subset=share).query("source == @source and first_year <= @year <= last_year")
    for sex, own in rows.groupby("sex"):
        ours = by_year(us_projection().shares[share], [year])[
            SEXES.index(sex), 0, own.age_start + 2
        ]
        assert abs(np.average(ours - own[share], weights=own.effective_sample_size)) < 0.02


def test_the_baseline_agrees_with_the_cohort_histories():
    shares = us_projection().shares
    rows = us_histories().query("1950 <= birth_cohort <= 2020")
    cell = rows.sex.map(SEXES.index), rows.birth_cohort + 2 - FIRST_BIRTH_YEAR
    assert_allclose(shares["obesity_share"][(*cell, 40)], rows.obesity_at_40, atol=0.015)
    smoked = shares["current_smoker_share"][cell][:, :40].sum(axis=1) / rows.years_smoked_before_40
    assert_allclose(smoked, 1, atol=0.25)
    assert_allclose(smoked[rows.birth_cohort >= 1980], 1, atol=0.1)


def test_a_simulated_surface_of_bmi_is_recovered():
    def log_odds(year, age):
        return -1 + (np.minimum(year, 2040) - 2000) / 40 - ((age - 55) / 50) ** 2

    rows = grid_frame(
        {"sex": SEXES, "first_year": range(2000, 2021, 4), "age_start": range(20, 85, 5)}
    )
    falls = 7 * np.log(np.array([25, 30, 35]) / 30)
    above = expit(log_odds(rows.first_year, rows.age_start + 2).to_numpy()[:, None] - falls)
    rows[CLASS_SHARES] = -np.diff(above, prepend=1, append=0)
    rows = rows.assign(
        last_year=rows.first_year, age_end=rows.age_start + 4, effective_sample_size=1e4
    )
    born = np.arange(1902.0, 2043, 5)
    terms = fit_bmi(Curve(born, np.tile(expit(log_odds(born + 40, 40)), (2, 1))), rows, RATES)
    assert_allclose(terms.steepness_by_age.values, 7, rtol=0.01)
    assert_allclose(
        terms.log_odds([1980])[0, 0, 20:80], log_odds(1980 + AGES, AGES)[20:80], atol=0.1
    )


def test_simulated_risks_are_recovered_although_smokers_are_thin_and_the_dying_lose_weight():
    rng, count = np.random.default_rng(3), 40_000
    status = rng.choice(["never", "former", "current"], count, p=[0.55, 0.2, 0.25])
    bmi = np.exp(rng.normal(np.log(np.where(status == "current", 26, 30)), 0.18))
    steps = (bmi.clip(25, 50) - 25) / 5
    years = rng.exponential(60 / (1.3**steps * np.where(status == "current", 2.5, 1)))
    people = pd.DataFrame(
        {
            "stratum": rng.integers(20, size=count),
            "psu": rng.integers(4, size=count),
            "weight": rng.uniform(1, 2, count),
            "sex": rng.choice(SEXES, count),
            "age": rng.integers(30, 80, count),
            "is_top_coded": False,
            "race": "white",
            "education": "college",
            "smoking_status": status,
            "highest_bmi": bmi * np.where(years < 3, 0.8, 1),
            "is_in_poor_health": rng.random(count)
            < 0.1 * 1.2**steps * np.where(status == "current", 1.6, 1),
            "died": years < 12,
            "months_from_exam": 12 * np.minimum(years, 12),
        }
    )
    fitted = fit_relative_risks(people).to_pandas().query("age == 60")
    truth = {
        ("smoking", "death"): 2.5,
        ("bmi", "death"): 1.3,
        ("bmi", "poor_health"): 1.2,
        ("smoking", "poor_health"): 1.6,
    }
    assert len(fitted) == 8
    misses = np.log(
        fitted.relative_risk / [truth[key] for key in zip(fitted.risk, fitted.outcome, strict=True)]
    )
    assert (misses.abs() < 3 * fitted.log_standard_error).all()
    assert fitted.log_standard_error.between(0.005, 0.08).all()
    assert not len(fit_relative_risks(people[:1000]))


def test_a_backtest_sees_no_survey_after_its_origin():
    inputs, observations = us_risk_inputs(), us_observations()
    early = {
        name: getattr(inputs, name).query("last_year <= 2010")
        for name in ("smoking_surveys", "bmi_surveys")
    }
    honest = backtest_risks(us_risk_inputs(**early), observations, RATES, SETTINGS)
    for rows in early.values():
        shares = rows.filter(like="_share").columns
        rows.loc[rows.last_year > 2006, shares] *= 0.5
    observations.loc[~(observations.survey_year <= 2006), "value"] *= 0.5
    altered = backtest_risks(us_risk_inputs(**early), observations, RATES, SETTINGS)
    assert set(honest.origin_year) == {2006}
    assert honest.measure.nunique() == 3
    assert_allclose(
        altered[["forecast", "no_change_forecast"]], honest[["forecast", "no_change_forecast"]]
    )
    assert_allclose(altered.observed, honest.observed / 2)


def tables_for(inputs, population):
    rates = as_frame(RATES).assign(population=population)
    tables = risk_tables(rates, inputs, us_observations(), SETTINGS)
    return {name: table.to_pandas() for name, table in tables.items()}


def test_us_tables_never_stand_in_for_another_population():
    tables = tables_for(us_risk_inputs(), "FRATNP")
    assert tables["risk_factors"].empty
    assert set(tables["status"].status) == {"not_run"}


def test_histories_and_rates_alone_give_smoking_without_intervals():
    own = {name: rows.assign(population="FRATNP") for name, rows in vars(us_risk_inputs()).items()}
    own |= {name: own[name].iloc[:0] for name in ("smoking_surveys", "bmi_surveys")}
    tables = tables_for(RiskInputs(**own), "FRATNP")
    rows = tables["risk_factors"]
    assert rows.current_smoker_share.between(0, 0.7).all()
    assert rows[["current_smoker_share_lower", "obesity_share"]].isna().all(axis=None)
    assert tables["status"].set_index("part").status.to_dict() == {
        "smoking": "partial",
        "bmi": "not_run",
    }


@pytest.mark.parametrize(
    "kept", ["sex == 'male'", "age_start >= 55", "last_year == 2018", "first_year > 2100"]
)
def test_partial_surveys_still_give_a_projection(kept):
    inputs = us_risk_inputs()
    surveys = {
        name: getattr(inputs, name).query(kept) for name in ("smoking_surveys", "bmi_surveys")
    }
    rows = tables_for(us_risk_inputs(**surveys), "USA")["risk_factors"].query("year == 2030")
    assert rows.current_smoker_share[rows.age == 50].between(0.03, 0.3).all()
    assert rows.obesity_share[rows.age == 50].dropna().between(0.4, 0.7).all()
