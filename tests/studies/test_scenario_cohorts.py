import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cohortspan.config.scenario_keys import Scenario
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.cohort_histories import BIRTH_COHORTS
from cohortspan.studies.obesity.inputs import Inputs
from cohortspan.studies.scenario_histories import Baseline, SmokingRates, scenario_tables

HISTORIES = grid_frame(
    {"sex": SEXES, "birth_cohort": BIRTH_COHORTS},
    population="XYZ",
    source="user_table",
    is_default=True,
    years_smoked_before_40=8.0,
    obesity_at_40=np.tile(np.linspace(0.1, 0.45, len(BIRTH_COHORTS)), 2),
)
# Half start at 20, and a tenth of smokers quit each year.
RATES = grid_frame(
    {"sex": SEXES, "birth_cohort": [1950, 1980], "age": range(40)},
    population="XYZ",
    source="user_table",
    cessation_rate=0.1,
).assign(initiation_rate=lambda rows: 0.5 * (rows.age == 20))
BASELINE = Baseline(HISTORIES, SmokingRates.from_frame(RATES, "cisnet"), Inputs("XYZ", [], [], {}))


def series(column, **scenario):
    cohorts = BASELINE.cohorts(Scenario(**scenario))
    return cohorts[cohorts.sex == "male"].set_index("birth_cohort")[column]


def test_initiation_changes_only_those_who_have_yet_to_start():
    years = series(
        "years_smoked_before_40", smoking_initiation={"from_year": 2022, "multiplier": 0}
    )
    # Of the cohort of 2000-04, those born in 2000 and 2001 turned 20 before the change.
    assert_allclose(years[[1995, 2000, 2005]], [8, 8 * 2 / 5, 0])


def test_cessation_multiplies_the_hazard_of_quitting():
    years = series("years_smoked_before_40", smoking_cessation={"from_year": 2000, "multiplier": 2})
    smoked = [sum(staying**year for year in range(20)) for staying in (0.81, 0.9)]
    assert_allclose(years[[1955, 1990]], [8, 8 * smoked[0] / smoked[1]])


@given(st.integers(1950, 2059), st.floats(0, 1), st.integers(1950, 2059), st.floats(1, 20))
def test_less_starting_and_more_quitting_never_add_years_smoked(start, fewer, stop, more):
    years = series(
        "years_smoked_before_40",
        smoking_initiation={"from_year": start, "multiplier": fewer},
        smoking_cessation={"from_year": stop, "multiplier": more},
    )
    assert years.between(0, 8).all()


def test_a_plateau_holds_obesity_at_that_of_those_who_turn_40_in_its_year():
    usual, held = (
        series("obesity_at_40"),
        series("obesity_at_40", obesity_plateau={"from_year": 2027}),
    )
    assert held.loc[:1985].equals(usual.loc[:1985])
    assert (held.loc[1985:] == usual[1985]).all()


def test_a_path_replaces_only_the_cohorts_that_it_names():
    scenario = Scenario(cohort_paths={"years_smoked_before_40": {"male": {1990: 3.0}}})
    changed = BASELINE.cohorts(scenario).query("years_smoked_before_40 != 8")
    assert changed.iloc[:, :3].to_numpy().tolist() == [["male", 1990, 3.0]]


@pytest.mark.parametrize(
    ("part", "needed"),
    [
        ({"smoking_initiation": {"from_year": 2030, "multiplier": 0}}, "smoking_rates"),
        ({"bmi_transitions": {"from_year": 2030, "odds_ratio": 0.5}}, "bmi_distributions"),
    ],
)
def test_a_scenario_whose_inputs_are_absent_names_them(part, needed):
    nothing = pd.DataFrame(columns=["population", "measure", "first_year", "model"])
    populations = pd.DataFrame({"population": ["ABC", "XYZ"]})
    settings = Settings(scenarios={"mine": part})
    tables = scenario_tables(HISTORIES, RATES[:30], nothing, nothing, populations, settings)
    status = tables["status"].to_pandas().set_index("population")
    assert len(tables["cohorts"]) == 0
    assert set(status.status) == {"not_run"}
    assert needed in status.note["XYZ"]
    assert "cohort_histories" in status.note["ABC"]
