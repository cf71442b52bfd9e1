from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cohortspan.config.settings import Settings
from cohortspan.errors import InputError
from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.life_table import expectancies
from cohortspan.studies.smoking.effects import project_smoking
from cohortspan.studies.smoking.projection import GROUP_OF_AGE, SmokingProjection
from cohortspan.studies.smoking.translation import CORRELATIONS

COHORTS = np.arange(1865, 2045, 5)
# Those born from 1975 smoke half as long as their elders.
SMOKED = np.where(COHORTS < 1975, 10.0, 5.0)
FACTORS = np.array([0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1])


def table(axes, **values):
    return grid_frame({"sex": SEXES, **axes}, population="XYZ", **values)


def cohorts(**scenarios):
    return pd.concat(
        table({"birth_cohort": COHORTS}, scenario=name, years_smoked_before_40=np.tile(smoked, 2))
        for name, smoked in {"baseline": SMOKED, **scenarios}.items()
    )


# At every age, 20 in 1,000 die each year, and one of them of lung cancer.
PROJECTION = SmokingProjection.by_population(
    table({"year": [2010], "age": range(111)}, death_rate=0.02, exposure=np.nan),
    cohorts(),
    table({"year": [2010], "age": range(40, 90, 5)}, lung_cancer_rate=0.001, model_rate=np.nan),
    table({}, variant="main", coefficient=2.0, standard_error=1.0),
    table(
        {"age": range(50, 85, 5)},
        variant="main",
        factor=np.tile(FACTORS, 2),
        standard_error=0.05,
        **dict.fromkeys(CORRELATIONS, np.nan),
    ),
    Settings(simulations=200, last_projection_year=2070),
)["XYZ"]


def test_death_rates_match_a_case_worked_on_paper():
    # By 2070 every group's lung cancer is a quarter of what it was, or 0.75 in 1,000 less.
    factors = np.array([0.7, 0.7, *FACTORS, 0.2])
    expected = (0.25 + 19 * np.exp(-0.75 * factors)) / 20
    assert_allclose(PROJECTION.project("male", 2010, [2010, 2070]).ratios[0], [[1] * 10, expected])

    tables = {name: t.to_pandas() for name, t in project_smoking([PROJECTION]).items()}
    effect, survival = (tables[n].query("year == 2070").iloc[0] for n in ("effects", "survival"))
    assert effect.change_years == pytest.approx(
        expectancies(0.02 * expected[GROUP_OF_AGE], 40)[0] - 50
    )
    assert effect.change_years_lower < effect.change_years < effect.change_years_upper
    assert survival.survival == pytest.approx(np.exp(-5 * 0.02 * expected[2:9].sum()), rel=1e-4)


def test_a_cohort_reaches_each_age_group_in_its_turn():
    rates = PROJECTION.project("male", 2010, [2029]).lung_cancer_rates[0, 0]
    assert_allclose(rates, [0.00025] * 3 + [0.001] * 7)


def test_without_smoking_lung_cancer_falls_to_the_never_smokers_rate_and_is_counted():
    projection = replace(PROJECTION, cohorts=cohorts(none=np.where(COHORTS < 1975, 10.0, 0)))
    assert_allclose(projection.project("female", 2010, [2070], "none").lung_cancer_rates[0], 15e-5)
    counts = project_smoking([projection])["quality"].to_pandas().set_index("check_name")
    assert counts.affected_count["lung_cancer_rates_floored"] > 0


@given(st.lists(st.floats(0, 1), min_size=len(COHORTS), max_size=len(COHORTS)))
def test_less_smoking_never_raises_lung_cancer_in_any_draw(kept):
    projection = replace(PROJECTION, cohorts=cohorts(less=SMOKED * kept))
    less, usual = (
        projection.project("male", 2010, range(2010, 2071, 5), scenario).lung_cancer_rates
        for scenario in ("less", "baseline")
    )
    assert (less <= usual).all()


def test_scenarios_share_the_baselines_draws():
    projection = replace(PROJECTION, cohorts=cohorts(same=SMOKED, less=SMOKED * 0.99))
    effects = project_smoking([projection])["effects"].to_pandas().set_index("scenario")
    assert (effects.loc["same"].to_numpy() == effects.loc["baseline"].to_numpy()).all()
    last = effects.query("year == 2070").loc["less"].iloc[0]
    width = last.scenario_change_years_upper - last.scenario_change_years_lower
    assert 0 < width < 0.05 * (last.change_years_upper - last.change_years_lower)


def test_other_factors_add_a_variant_and_leave_the_main_one_alone():
    none = PROJECTION.factors.assign(variant="lung_only", factor=0.0, standard_error=np.nan)
    projection = replace(PROJECTION, factors=pd.concat([PROJECTION.factors, none]))
    assert projection.variants(2010) == ["main", "lung_only"]
    assert_allclose(projection.project("male", 2010, [2070], variant="lung_only").ratios[0], 0.9625)
    ours, usual = (p.project("male", 2010, [2070]).ratios for p in (projection, PROJECTION))
    assert (ours == usual).all()


def test_lung_cancer_rates_above_those_of_all_causes_are_refused():
    rates = PROJECTION.lung_cancer_rates.assign(lung_cancer_rate=0.025)
    with pytest.raises(InputError, match="more lung cancer deaths than deaths"):
        replace(PROJECTION, lung_cancer_rates=rates).project("male", 2010, [2020])
