"""What the engine must hold for any scenario, and what each key means."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from cohortspan.forecast.life_table import AGES, expectancies
from cohortspan.forecast.risks.lexis_grid import FIRST_BIRTH_YEAR, by_year
from cohortspan.forecast.risks.smoking_course import follow_smoking
from tests.support.risk_inputs import RATES, stored_risks, under, us_projection

YEARS = np.arange(2025, 2061, 5)
PREVALENCE = np.linspace(0.05, 0.4, len(AGES))
FEW = settings(max_examples=12)

# Each key at a dose from 0, which is no change, to 1.
DOSES = {
    "smoking_initiation": lambda dose: {"multiplier": 1 - dose},
    "smoking_cessation": lambda dose: {"multiplier": 1 + 19 * dose},
    "smoking_prevalence": lambda dose: {"multiplier": 1 - dose, "by_year": 2058},
    "obesity_prevalence": lambda dose: {"multiplier": 1 - dose, "by_year": 2058},
    "bmi_transitions": lambda dose: {"odds_ratio": 0.1**dose, "classes": ["obese_1", "obese_2"]},
    "weight_loss": lambda dose: {"uptake": dose, "weight_lost": 0.2, "share_stopping": 0.3},
    "death_rates": lambda dose: {"multiplier": 1 - dose / 2},
}
reaches = st.fixed_dictionaries(
    {"from_year": st.integers(2026, 2050)},
    optional={
        "sex": st.sampled_from(["female", "male"]),
        "from_age": st.integers(0, 20),
        "to_age": st.integers(45, 110),
    },
)
mixtures = st.dictionaries(st.sampled_from(list(DOSES)), reaches, min_size=1, max_size=3)


def dosed(mixture, dose):
    return under(**{key: reach | DOSES[key](dose) for key, reach in mixture.items()})


def gains(risks):
    """In life expectancy and healthy years, over (measure, sex, year, age)."""
    rates = RATES.rates[:, -1:]
    changed = rates * risks.death_ratios(YEARS)[0]
    healthy = 1 - PREVALENCE * risks.poor_health_ratios(YEARS)[0]
    return np.array(
        [
            expectancies(changed) - expectancies(rates),
            expectancies(changed, weights=healthy) - expectancies(rates, weights=1 - PREVALENCE),
        ]
    )


@pytest.mark.parametrize("key", DOSES)
def test_no_change_equals_the_baseline_exactly(key):
    risks = dosed({key: {"from_year": 2000}}, 0)
    assert_array_equal(risks.death_ratios(YEARS), 1)
    assert_array_equal(risks.poor_health_ratios(YEARS), 1)
    for name, shares in risks.shares.items():
        assert_array_equal(shares, us_projection().shares[name])


@FEW
@given(mixtures)
def test_nothing_moves_before_the_first_year_or_in_a_sex_that_is_left_out(mixture):
    risks, first = dosed(mixture, 0.7), min(reach["from_year"] for reach in mixture.values())
    before = np.arange(first - 3, first)
    assert_array_equal(risks.death_ratios(before), 1)
    assert_array_equal(risks.poor_health_ratios(before), 1)
    for name, shares in risks.shares.items():
        assert_array_equal(by_year(shares, before), by_year(us_projection().shares[name], before))
    if {reach.get("sex") for reach in mixture.values()} == {"male"}:
        assert_array_equal(risks.death_ratios(YEARS)[:, 0], 1)


@FEW
@given(mixtures, st.floats(0.05, 0.5), st.floats(0.6, 1))
def test_less_risk_never_shortens_life_and_a_larger_dose_gains_more(mixture, small, large):
    less, more = gains(dosed(mixture, small)), gains(dosed(mixture, large))
    assert less.min() > -1e-6
    assert more[..., 0].max() > less[..., 0].max() > 0
    assert (more - less)[..., :41].min() > -1e-6
    # At later ages the frailty of those who were saved can cost a larger dose a few hours.
    assert (more - less).min() > -1e-3


@pytest.mark.parametrize("key", ["smoking_prevalence", "obesity_prevalence"])
def test_more_risk_never_lengthens_life(key):
    found = gains(under(**{key: {"from_year": 2030, "multiplier": 1.5}}))
    assert found.max() < 1e-6
    assert found[..., -1, 40].max() < -0.1


@pytest.mark.parametrize(
    ("key", "share"),
    [("smoking_prevalence", "current_smoker_share"), ("obesity_prevalence", "obesity_share")],
)
def test_a_prevalence_reaches_its_multiple_in_equal_steps_at_the_ages_named(key, share):
    change = {"from_year": 2031, "by_year": 2040, "multiplier": 0.5, "from_age": 40}
    years = [2030, 2035, 2040, 2060]
    changed, baseline = (
        by_year(s[share], years) for s in (under(**{key: change}).shares, us_projection().shares)
    )
    ratios = changed[..., 18:] / baseline[..., 18:]
    assert_array_equal(ratios[..., :22], 1)
    assert_allclose(ratios[..., 22:] / np.array([1, 0.75, 0.5, 0.5])[:, None], 1, rtol=1e-5)


def test_a_prevalence_is_a_multiple_of_what_the_other_keys_leave():
    others = {
        "smoking_cessation": {"from_year": 2028, "multiplier": 3},
        "weight_loss": {"from_year": 2028, "uptake": 0.5, "weight_lost": 0.15},
    }
    half = {"from_year": 2030, "multiplier": 0.5}
    halved = {"smoking_prevalence": half, "obesity_prevalence": half}
    for name in ("current_smoker_share", "obesity_share"):
        both, alone = (by_year(under(**k).shares[name], [2040]) for k in (others | halved, others))
        assert_allclose(both[..., 18:], alone[..., 18:] / 2, rtol=1e-5)


def test_those_who_stop_and_regain_everything_might_as_well_not_have_started():
    loss = {"from_year": 2030, "weight_lost": 0.15}
    stopping = under(weight_loss=loss | {"uptake": 0.6, "share_stopping": 0.5})
    fewer = under(weight_loss=loss | {"uptake": 0.3})
    assert_allclose(stopping.death_ratios(YEARS), fewer.death_ratios(YEARS), rtol=1e-5)


def test_weight_loss_moves_only_the_eligible_and_by_their_own_weight():
    # Everyone from 35 loses a seventh, so those who were under 35 x 7/6 end below 35 and over 30.
    risks = under(
        weight_loss={"from_year": 2030, "eligible_bmi": 35, "uptake": 1, "weight_lost": 1 / 7}
    )
    cell, baseline = (0, 1990 - FIRST_BIRTH_YEAR, 40), us_projection()
    assert risks.shares["obesity_share"][cell] == pytest.approx(
        baseline.shares["obesity_share"][cell], abs=1e-5
    )
    odds = (
        np.exp(baseline.bmi.log_odds([1990])[0, 0, 40])
        * (35 * 7 / 6 / 30) ** -baseline.bmi.steepness_by_age.at(40)[0]
    )
    assert risks.shares["obese_2_share"][cell] == pytest.approx(odds / (1 + odds), abs=1e-5)


def test_a_plateau_and_a_path_set_obesity():
    held = by_year(under(obesity_plateau={"from_year": 2027}).shares["obesity_share"], [2027, 2050])
    assert_allclose(held[:, 1, 18:], held[:, 0, 18:], atol=0.01)
    path = under(cohort_paths={"obesity_at_40": {"male": {1995: 0.3}}}).shares["obesity_share"]
    assert path[1, 1997 - FIRST_BIRTH_YEAR, 40] == pytest.approx(0.3, abs=0.01)
    assert_array_equal(path[0], us_projection().shares["obesity_share"][0])


def test_a_path_of_smoking_scales_the_cohorts_years():
    projection, cohort = us_projection(), 1992 - FIRST_BIRTH_YEAR
    half = float(projection.smoking.years_smoked_before_40.at(1992)[0] / 2)
    risks = under(cohort_paths={"years_smoked_before_40": {"female": {1990: half}}})
    changed, baseline = (
        s["current_smoker_share"][0, cohort, :40].sum() for s in (risks.shares, projection.shares)
    )
    assert changed / baseline == pytest.approx(0.5, abs=0.005)


def test_the_benefit_of_less_obesity_arrives_with_its_half_life():
    ratios = under(obesity_prevalence={"from_year": 2040, "multiplier": 0}).death_ratios(
        [2044, 2060]
    )
    early, late = 1 - ratios[0, :, :, 60].T
    assert_allclose(early / late, 0.5 / (1 - 0.5 ** (21 / 5)), atol=0.04)


def test_a_stress_test_is_exact_and_leaves_health_alone():
    risks = under(death_rates={"from_year": 2030, "multiplier": 1.1, "from_age": 65, "sex": "male"})
    expected = np.ones((1, 2, 2, len(AGES)))
    expected[0, 1, 1, 65:] = 1.1
    assert_allclose(risks.death_ratios([2029, 2170]), expected, rtol=1e-14)
    assert_array_equal(risks.poor_health_ratios(YEARS), 1)


def test_a_users_risks_set_the_effect_and_its_interval():
    def ratios(relative_risk, error):
        table = us_projection().relative_risks.assign(
            relative_risk=relative_risk, log_standard_error=error
        )
        projection = replace(us_projection(), relative_risks=table)
        keys = {"obesity_prevalence": {"from_year": 2030, "multiplier": 0.5}}
        return under(projection, **keys).death_ratios([2050])[:, 0, 0, 60]

    assert_array_equal(ratios(1.0, np.nan), [1])
    ends = [ratios(1.25 * np.exp(side * 1.96 * 0.04), np.nan)[0] for side in (1, -1)]
    assert_allclose(np.quantile(ratios(1.25, 0.04)[1:], [0.025, 0.975]), ends, atol=0.005)


def test_stored_terms_give_the_same_scenario():
    fitted = us_projection()
    stored = stored_risks().projection(fitted.observed, fitted.settings)
    keys = {key: {"from_year": 2030} | DOSES[key](0.5) for key in DOSES}
    assert_array_equal(under(stored, **keys).death_ratios(YEARS), under(**keys).death_ratios(YEARS))


def test_quitting_gains_about_what_jha_and_colleagues_found():
    """For those born in 1950, the middle of that study's people. The risks are not fitted to it."""
    projection, quit_ages = us_projection(), np.array([30, 40, 50, 60])
    never = projection.smoking_course.never_smoker_rates[0, :, 1950 - FIRST_BIRTH_YEAR, None]
    excess = projection.smokers_excess[0, 0]
    quitting = np.where(np.append(quit_ages, -1)[:, None] == AGES, np.inf, 0)
    course = follow_smoking(
        np.where(AGES == 18, np.inf, 0), quitting, excess, never, are_never_smokers_rates=True
    )
    remaining = expectancies(never * (1 + excess * course.exposure))
    gained = (remaining[:, np.arange(4), quit_ages] - remaining[:, -1, quit_ages]).mean(axis=0)
    assert_allclose(gained, [10, 9, 6, 4], atol=2)
