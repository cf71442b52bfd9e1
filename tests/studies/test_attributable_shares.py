"""From tables of estimates to attributable shares, on cases worked out on paper."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit, logit

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.studies.attributable.base import ERROR_COLUMNS, SHARE_AGES
from cohortspan.studies.attributable.formula import Ratios, attributable_shares
from cohortspan.studies.attributable.hazards import HAZARDS
from cohortspan.studies.attributable.prevalence import PREVALENCE
from cohortspan.studies.attributable.shares import attribute

GROUP = {"population": "USA", "survey": "made_up", "sex": "male", "race": "all"}
RATES = grid_frame(
    {"sex": SEXES, "year": [2019, 2020], "age": range(111)},
    population="USA",
    death_rate=0.02,
    exposure=np.nan,
)


def hazards(**columns):
    rows = grid_frame(
        {"obesity_class": ["obese_1", "obese_2"], "age": SHARE_AGES},
        **GROUP,
        variant="main",
        hazard_model="user",
        hazard_ratio=np.repeat([1.5, 3.0], len(SHARE_AGES)),
    )
    return HAZARDS.table(rows.assign(**columns)).to_pandas().assign(input_origin="user_table")


def prevalence(obesity=lambda cohort, age: 0.3, years=(2000, 2005, 2010)):
    """Two thirds of the obese are in class 1."""
    rows = grid_frame({"year": years, "age": SHARE_AGES}, **GROUP, prevalence_model="fixed_effects")
    rows["birth_cohort"] = rows.pop("year") - rows.age - 5
    share = obesity(rows.birth_cohort, rows.age)
    rows = rows.assign(obese_1_prevalence=share * 2 / 3, obese_2_prevalence=share / 3)
    return PREVALENCE.table(rows).to_pandas()


DEATHS = pd.DataFrame(
    GROUP
    | {"birth_cohort": [1950, 1930], "age": [50, 70], "death_share": [0.1, 0.3]}
    | {"obese_1_share": 0.3, "obese_2_share": 0.15}
)


def run(ratios=None, shares=None, deaths=DEATHS, rates=RATES):
    ratios = hazards() if ratios is None else ratios
    shares = prevalence() if shares is None else shares
    tables = attribute(ratios, shares, deaths, rates, Settings())
    totals, by_age, by_year = (table.to_pandas() for table in tables.values())
    return totals.set_index(["variant", "obesity_class"]).sort_index(), by_age, by_year


def test_equation_1():
    # The living are 70%, 20% and 10%. With ratios 1, 1.5 and 3, the dead are 7, 3 and 3 in 13.
    totals, by_age, by_year = run()
    by_class = {"obese_1": 3 / 13 * 0.5 / 1.5, "obese_2": 3 / 13 * 2 / 3, "all": 3 / 13}
    assert totals.attributable_share["main"].to_dict() == pytest.approx(by_class)
    for table in (by_age, by_year):
        assert_allclose(table.attributable_share, table.obesity_class.map(by_class))
    assert totals.attributable_share["observed_deaths", "all"] == pytest.approx(
        0.3 / 3 + 0.15 * 2 / 3
    )
    assert totals.attributable_share_lower.isna().all()


def test_totals_are_weighted_by_deaths():
    ratios = hazards()
    ratios.loc[ratios.age >= 65, "hazard_ratio"] = 1.0
    assert run(ratios)[0].attributable_share["main", "all"] == pytest.approx(3 / 13 / 4)


def test_a_users_standard_errors_move_together():
    # With both ratios scaled by k, the total is 1 - 1 / (0.7 + 0.6 k), whose slope is 0.6 / 1.3^2.
    total = run(hazards(log_standard_error=0.1))[0].loc["main", "all"]
    assert total.standard_error == pytest.approx(0.1 * 0.6 / 1.3**2)
    assert total.attributable_share_lower == pytest.approx(
        1 - np.exp(1.959964 * 0.1 * 0.6 / 1.3) / 1.3
    )


def test_error_loadings_are_the_formulas_slopes():
    rng, step = np.random.default_rng(0), 1e-6
    shares, errors = rng.uniform(0.05, 0.3, (2, 4, 10, 3))
    values, loadings = rng.uniform(0.7, 3, (10, 3)), rng.normal(size=(10, 3, len(ERROR_COLUMNS)))
    ours = attributable_shares(shares, errors, Ratios(values, loadings))
    nudged_ratios = Ratios(values * np.exp(step * loadings[..., 0]), loadings)
    for place, nudged in (
        (0, attributable_shares(shares, errors, nudged_ratios)),
        (-1, attributable_shares(shares + step * errors, errors, Ratios(values, loadings))),
    ):
        assert_allclose(ours.loadings[..., place], (nudged.values - ours.values) / step, atol=1e-5)


def test_cohorts_keep_their_lead_as_they_age():
    def obesity(cohort, age):
        return expit(logit(0.3) + 0.02 * (cohort - 1950) + 0.01 * (age - 50))

    _, by_age, by_year = run(shares=prevalence(obesity))
    cells = by_age.query("obesity_class == 'all'")
    assert_allclose(cells.prevalence, obesity(cells.birth_cohort, cells.age))
    assert (cells.is_projected == (cells.birth_cohort + cells.age > 2005)).all()
    # By 2060 everyone under 85 was born after the youngest cohort seen, and is taken to be like it.
    series = by_year.query("obesity_class == 'all'").set_index("year")
    dying = (0.99 / 1.01) ** SHARE_AGES
    assert series.prevalence[2060] == pytest.approx(
        np.average(obesity(1970, SHARE_AGES), weights=dying)
    )
    # In mid-2005, those aged 35-39 were born around 1968: the cohort that starts at 1965.5.
    assert series.prevalence[2005] == pytest.approx(
        np.average(obesity(2000.5 - SHARE_AGES, SHARE_AGES), weights=dying), abs=1e-4
    )
    assert (series.attributable_share.diff().dropna() > -1e-12).all()
    assert (series.is_projected == (series.index > 2010)).all()
    assert set(series.standard_year) == {2019}


@pytest.mark.parametrize(
    ("inputs", "note"),
    [
        ({"ratios": hazards(hazard_ratio=np.nan, note="Not fitted: why.")}, "Not fitted: why."),
        ({"shares": prevalence()[:0]}, "No prevalence for this group."),
        ({"shares": prevalence().query("age < 80")}, "No prevalence at ages 80 to 84."),
        ({"deaths": DEATHS[:0]}, "No distribution of deaths for this group."),
    ],
)
def test_a_missing_input_gives_a_reason(inputs, note):
    totals = run(**inputs)[0].loc["main"]
    assert totals.attributable_share.isna().all()
    assert list(totals.note) == [note] * 3


@pytest.mark.parametrize("inputs", [{"shares": prevalence(years=[2000])}, {"rates": RATES[:0]}])
def test_totals_need_neither_followed_cohorts_nor_death_rates(inputs):
    totals, _, by_year = run(**inputs)
    assert by_year.empty
    assert totals.attributable_share["main", "all"] == pytest.approx(3 / 13)
