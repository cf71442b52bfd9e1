"""The projection on made-up inputs that are simple enough to work on paper."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import expit, logit

from cohortspan.config.scenario_keys import BMI_CLASSES, Scenario
from cohortspan.config.settings import Settings
from cohortspan.errors import InputError
from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.life_table import expectancies
from cohortspan.studies.base import MAIN
from cohortspan.studies.obesity import terms
from cohortspan.studies.obesity.inputs import SHARES, Inputs
from cohortspan.studies.obesity.outlook import NO_GROWTH_IN_YOUNG, Outlook, supported_years
from cohortspan.studies.obesity.projection import ObesityProjection, transition_tables

SETTINGS = Settings(simulations=100, last_projection_year=2040)
START = np.array([0.4, 0.3, 0.2, 0.1])
CUTPOINTS, SLOPES = np.array([0.0, 2.0, 4.0]), np.array([0.0, 2.0, 4.0, 6.0])
MATRIX = np.diff(expit(CUTPOINTS - SLOPES[:, None]), prepend=0, append=1)
MONTHLY_DEATH = np.array([0.001, 0.001, 0.001, 0.003])
DEATH_RATES = 0.002 * np.exp(0.075 * (np.arange(111) - 40))


def surveys(obese_2_by_year=None):
    rows = []
    for year in (2005, 2007, 2009):
        gain = (obese_2_by_year or {}).get(year, 0)
        for measure, shares in (
            ("measured", START + np.array([-gain, 0, 0, gain])),
            ("recalled_at_25", [0.7, 0.2, 0.1, 0]),
        ):
            rows += [
                {"measure": measure, "first_year": year, "last_year": year + 1, "sex": sex}
                | {"age_start": age, "age_end": age + 4, **dict(zip(SHARES, shares, strict=True))}
                for sex in ("female", "male")
                for age in range(25, 85, 5)
            ]
    return pd.DataFrame(rows).assign(
        population="XYZ",
        source="Made up",
        effective_sample_size=500.0,
        population_count=1e6,
        input_origin="user_table",
    )


def coefficients(**changes):
    given = {
        "transitions_1999_2008": dict(
            zip((*terms.CUTPOINTS, *BMI_CLASSES[1:]), (*CUTPOINTS, *SLOPES[1:]), strict=True)
        ),
        "hazard": {"obese_1": np.log(1.5), "obese_2": np.log(2), "obese_at_25": 0.3},
        "survival_by_bmi": {"intercept": logit(0.001), "obese_2": logit(0.003) - logit(0.001)},
        "survival_by_bmi_at_25": {"intercept": logit(0.001)},
    }
    rows = [
        {"model": model, "term": term, "other_term": term, "coefficient": values.get(term, 0.0)}
        for model, own in given.items()
        for values in [own | changes.get(model, {})]
        for term in terms.REQUIRED_TERMS[model]
    ]
    return pd.DataFrame(rows).assign(
        population="XYZ", first_year=1999, last_year=2008, covariance=0.0, input_origin="user_table"
    )


def outlook(surveyed=None, **changes):
    surveyed = surveys() if surveyed is None else surveyed
    inputs = Inputs.from_frames("XYZ", surveyed, coefficients(**changes), SETTINGS)
    return Outlook(inputs, 2010, 2040)


def survive(shares):
    alive = shares * (1 - MONTHLY_DEATH) ** 120
    return alive / alive.sum()


def project(settings=SETTINGS, fitted=None):
    axes = {"sex": SEXES, "year": [2010, 2011], "age": range(111)}
    rates = grid_frame(axes, population="XYZ", death_rate=np.tile(DEATH_RATES, 4), exposure=np.nan)
    cohorts = pd.DataFrame(columns=["population", "scenario"])
    fitted = coefficients() if fitted is None else fitted
    projection = ObesityProjection(surveys(), fitted, None, rates, cohorts, {}, settings)
    tables = projection.tables() | transition_tables(surveys(), fitted, settings)
    return {name: table.to_pandas() for name, table in tables.items()}


def test_each_decade_is_survival_and_then_a_transition():
    current = outlook().baseline.current[0, 0]
    once = survive(START) @ MATRIX
    assert_allclose(current[10], [START] * 2 + [once] * 10)
    assert_allclose(current[20], [START] * 2 + [once] * 2 + [survive(once) @ MATRIX] * 8)
    assert_allclose(current[3, 5], 0.7 * START + 0.3 * once)


def test_entering_cohorts_follow_the_trend_in_log_time_unless_growth_is_stopped():
    def gain(time):
        return 0.3 * np.log((time - 1970) / 36)

    projected = outlook(surveys({year: gain(year + 1) for year in (2005, 2007, 2009)}))
    assert_allclose(projected.baseline.current[0, :, 30, :2, 3], 0.1 + gain(2040))
    held = projected.course(NO_GROWTH_IN_YOUNG, Scenario())
    assert_allclose(held.current[0, :, 30, :2, 3], 0.1 + gain(2010))


def test_those_obese_at_25_thin_out_as_their_cohort_ages():
    deadlier = {"obese_at_25": logit(0.002) - logit(0.001)}
    at_25 = outlook(survival_by_bmi_at_25=deadlier).baseline.at_25[0, 0]
    # Those aged 50-54 in 2010 are 80-84 in 2040.
    assert_allclose(at_25[0, 5, 2], 0.1, atol=0.002)
    odds = at_25[30, 11, 2] / at_25[30, 11, 0] / (at_25[0, 5, 2] / at_25[0, 5, 0])
    assert_allclose(odds, (0.998 / 0.999) ** 360)


def test_the_effect_is_that_of_scaling_a_life_table_at_ages_40_to_84():
    effects = project()["effects"].query("variant == 'main' and base_year == 2010 and year == 2020")
    risks = np.array([1, 1, 1.5, 2])
    scaled = DEATH_RATES.copy()
    scaled[40:85] *= survive(START) @ MATRIX @ risks / (START @ risks)
    expected = expectancies(scaled[40:], 40)[0] - expectancies(DEATH_RATES[40:], 40)[0]
    assert expected < -1
    assert_allclose(effects.change_years, [expected] * 2)
    assert (effects.change_years_lower < expected).all()
    assert (effects.change_years_upper > expected).all()


def test_another_population_gets_no_published_variant_and_no_combined_effect():
    effects = project()["effects"]
    assert set(effects.variant) == {"main", "no_growth_in_young"}
    assert set(effects.driver) == {"obesity"}


@pytest.mark.parametrize(
    ("base_year", "found"), [(None, {2010, 2011}), (2011, {2011}), (2005, set())]
)
def test_base_years_are_those_that_the_inputs_support(base_year, found):
    tables = project(SETTINGS.model_copy(update={"base_year": base_year}))
    assert set(tables["effects"].base_year) == found


def test_a_survey_that_lacks_an_age_group_cannot_start_a_projection():
    surveyed = surveys().query("not (first_year == 2009 and age_start == 60)")
    assert supported_years(Inputs.from_frames("XYZ", surveyed, coefficients(), SETTINGS)) == []


def test_a_shift_reaches_only_its_share_of_its_classes_from_its_year():
    shift = {"from_year": 2020, "odds_ratio": 0.25, "share_affected": 0.5, "classes": ["obese_2"]}
    projected = outlook()
    shifted = projected.course(MAIN, Scenario(bmi_transitions=shift)).current
    assert_array_equal(shifted[:, :, :11], projected.baseline.current[:, :, :11])
    treated = np.diff(expit(CUTPOINTS - SLOPES[3] + np.log(4)), prepend=0, append=1)
    matrix = np.vstack([MATRIX[:3], (MATRIX[3] + treated) / 2])
    assert_allclose(shifted[0, 0, 20, 6], survive(survive(START) @ MATRIX) @ matrix)


def test_a_plateau_holds_each_age_groups_bmi():
    projected = outlook()
    held = projected.course(MAIN, Scenario(obesity_plateau={"from_year": 2025})).current
    assert_array_equal(held[:, :, :16], projected.baseline.current[:, :, :16])
    assert_array_equal(held[:, :, 30], held[:, :, 15])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda rows: rows.replace({"model": {"hazard": "hazzard"}}), "the model 'hazzard'"),
        (lambda rows: rows[rows.term != "obese_at_25"], "no coefficient for obese_at_25"),
        (lambda rows: rows.replace({"coefficient": {2.0: 5.0}}), "do not rise"),
        (lambda rows: rows.assign(covariance=-1.0), "impossible covariance"),
    ],
)
def test_bad_coefficients_are_refused(spoil, cause):
    with pytest.raises(InputError, match=cause):
        project(fitted=spoil(coefficients()))
