"""`life_table`, on tables worked by hand and on frames as people have them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan import InputError, life_table, read_hmd
from tests.support.forecast_inputs import as_frame, us_rates
from tests.support.shared import SHARED_DATA, needs_shared

RATES = as_frame(us_rates(2018, 2019)).query("age < 100").drop(columns="exposure")
FULL = life_table(RATES).set_index(["sex", "year", "age"]).sort_index()
WOMEN = FULL.loc["female", 2019]


def grouped(starts):
    """The groups' rates in the women's own stationary population."""
    groups = WOMEN.assign(deaths=WOMEN.death_rate * WOMEN.years_lived, exposure=WOMEN.years_lived)
    first = np.array(starts)[np.searchsorted(starts, groups.index, side="right") - 1]
    return groups.groupby(first)[["deaths", "exposure"]].sum().rename_axis("age").reset_index()


def test_a_table_worked_on_paper():
    # A rate of 2/9 kills a fifth of those who start the year, and the open rate leaves 2 years.
    table = life_table(pd.DataFrame({"age": ["80", "81", "82+"], "mx": [2 / 9, 2 / 3, 0.5]}))
    assert_allclose(table.death_probability, [0.2, 0.5, 1])
    assert_allclose(table.survivors, [1, 0.8, 0.4])
    assert_allclose(table.years_lived, [0.9, 0.6, 0.8])
    assert_allclose(table.remaining_years, [2.3, 1.75, 2])


@pytest.mark.parametrize(
    ("starts", "tolerance"),
    [([0, 1, *range(5, 90, 5)], 0.03), ([0, 1, *range(5, 86, 10)], 0.05), (range(0, 101, 5), 0.03)],
)
def test_age_groups_give_what_single_ages_do(starts, tolerance):
    table = life_table(grouped(list(starts)))
    assert_allclose(table.remaining_years, WOMEN.remaining_years[table.age], atol=tolerance)


def test_labels_may_be_spelt_as_people_spell_them():
    rows = grouped([0, 1, *range(5, 90, 5)])
    ages = ["<1", "1-4", *(f"{age}-{age + 4} years" for age in range(5, 85, 5)), "85+"]
    spelt = pd.DataFrame(
        {"Country": "United States", "Sex": "F", "Age": ages, "mx": rows.deaths / rows.exposure}
    )
    table = life_table(spelt.sample(frac=1, random_state=1))
    assert (table.population[0], table.sex[0]) == ("USA", "female")
    assert_allclose(table.remaining_years, life_table(rows).remaining_years)


def test_an_open_age_that_is_not_marked_is_noticed():
    with pytest.warns(UserWarning, match="85 and over"):
        table = life_table(grouped(list(range(86))))
    assert table.remaining_years[0] == pytest.approx(WOMEN.remaining_years[0])


def test_a_table_that_stops_at_89_goes_on_by_a_curve_and_says_so():
    with pytest.warns(UserWarning, match="end at age 89"):
        table = life_table(RATES.query("55 <= age <= 89 and sex == 'female' and year == 2019"))
    assert list(table.age) == list(range(55, 111))
    assert table.survivors[0] == 1
    assert table.remaining_years[10] == pytest.approx(WOMEN.remaining_years[65], abs=0.1)


def test_a_producers_smooth_curve_is_kept_to_its_open_age():
    ages = np.arange(60, 111)
    rates = 0.3 * (ages / 110) ** 6
    table = life_table(pd.DataFrame({"age": [*ages[:-1], "110+"], "death_rate": rates}))
    assert_allclose(table.death_rate, rates)


def test_both_sexes_are_the_two_tables_survivors_without_exposures():
    female, male, both = (FULL.loc[sex, 2019] for sex in ("female", "male", "both"))
    assert_allclose(both.survivors, (female.survivors + 1.05 * male.survivors) / 2.05, rtol=1e-5)


def test_both_sexes_are_all_deaths_over_all_exposure():
    table = life_table(RATES.assign(exposure=np.where(RATES.sex == "male", 100, 300)))
    rates = table.pivot(index=["year", "age"], columns="sex", values="death_rate").query(
        "age < 100"
    )
    assert_allclose(rates.both, 0.75 * rates.female + 0.25 * rates.male)


@pytest.mark.parametrize(
    ("rates", "cause"),
    [
        ("Mx_1x1.txt", "read_hmd"),
        (RATES.iloc[:0], "no rows"),
        (RATES.drop(columns="age"), "lacks the column age"),
        (RATES.drop(columns="death_rate"), "death_rate, or deaths and exposure"),
        (RATES.assign(mx=0.1), "mean the same"),
        (RATES.assign(sex=1), "not a sex"),
        (RATES.assign(year=2019), "two rows for"),
        (RATES.assign(year="2010-14"), "year is not a number"),
        (RATES.assign(death_rate=np.log(RATES.death_rate)), "negative"),
        (RATES.assign(death_rate=1000 * RATES.death_rate), "per person-year"),
        (RATES.query("age != 50"), "from 49 to 51"),
        (RATES.query("age != 98"), "from 97 to 99"),
        (RATES.drop(index=20), "age 20, female, 2018"),
        (RATES.query("age < 65"), "run from 0 to 64"),
        (pd.DataFrame({"age": ["60-69", "70-79"], "mx": 0.1}), "Add an open one"),
        (
            pd.DataFrame({"age": ["60-69", "70+"], "mx": [0.1, 0]}),
            "no usable death rate for age 70",
        ),
    ],
)
def test_what_cannot_make_a_table_is_refused(rates, cause):
    with pytest.raises(InputError, match=cause):
        life_table(rates)


@needs_shared
def test_a_small_country_has_a_sound_table_in_every_year():
    table = life_table(read_hmd(SHARED_DATA / "countries/ISL"))
    assert table.remaining_years.between(0.5, 90).all()
    oldest = table.query("age >= 100 and sex != 'both'")
    assert oldest.groupby(["sex", "year"]).death_rate.diff().min() > 0
