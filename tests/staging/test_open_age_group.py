"""A user's death rates that end in an open group, as most US tables do."""

import pandas as pd
from numpy.testing import assert_allclose

from cohortspan import life_table
from cohortspan.forecast.base import DeathRates
from cohortspan.forecast.life_table import expectancies
from tests.support.forecast_inputs import as_frame, us_rates
from tests.support.sql_models import SqlModels


def test_each_year_keeps_the_life_expectancy_of_its_own_open_group(warehouse, tmp_path):
    whole = life_table(as_frame(us_rates(2017, 2019))).query("sex != 'both'")
    open_age = whole.year.map({2017: 85, 2018: 90, 2019: 100})
    last = whole[whole.age == open_age]
    last = last.assign(age=last.age.astype(str) + "+", death_rate=1 / last.remaining_years)
    rows = pd.concat([whole[whole.age < open_age], last])
    (tmp_path / "data").mkdir()
    rows[["sex", "year", "age", "death_rate"]].to_csv(tmp_path / "data/rates.csv", index=False)

    rates = DeathRates.from_frame(SqlModels(warehouse, tmp_path / "data")["death_rates"])

    expected = whole.query("age == 65").remaining_years
    assert_allclose(expectancies(rates.rates)[..., 65].ravel(), expected, atol=1e-3)
