"""The decomposition, beside the period tables of the same run."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import BACKTESTS
from cohortspan.forecast.changes import risk_changes
from cohortspan.forecast.mortality.tables import mortality_tables
from tests.support.forecast_inputs import as_frame, us_histories, us_rates
from tests.support.risk_inputs import stored_risks

RATES, BASELINE = us_rates(2005, 2022), us_histories()
QUITTERS = {"smoking_prevalence": {"from_year": 2030, "multiplier": 0}}


def run(cohorts, **values):
    settings = Settings(**{"simulations": 100, "last_projection_year": 2055} | values)
    tables = mortality_tables(
        as_frame(RATES), cohorts, BACKTESTS.table().to_pandas(), stored_risks(), settings
    )
    return {name: table.to_pandas() for name, table in tables.items()}


@pytest.fixture(scope="module")
def tables():
    return run(BASELINE, scenarios={"quitters": QUITTERS})


def test_a_scenario_is_put_down_to_its_driver(tables):
    parts = tables["changes"].query("year == 2055 and base_year == 2019 and age == 0")
    gain = parts.pivot_table("change_years", "driver", "scenario", "sum").diff(axis=1).quitters
    assert gain.smoking > 5 * max(abs(gain.obesity), abs(gain.trend))


def test_parts_add_up_from_a_projected_base_year_under_the_interaction_model():
    model = "smoking_obesity_interaction"
    tables = run(BASELINE, base_year=2025, default_model=model, last_projection_year=2030)
    parts = tables["changes"].query("year == 2030 and measure == 'partial_years'")
    rows = tables["life_expectancy"].query("model == @model and age == 55")
    lived = rows.pivot(index="sex", columns="year", values="partial_years")
    assert_allclose(parts.groupby("sex").change_years.sum(), lived[2030] - lived[2025], atol=1e-10)
    assert (parts.change_years != 0).all()


def test_without_histories_every_change_is_trend():
    parts = run(BASELINE.iloc[:0], last_projection_year=2025)["changes"]
    assert set(parts.model) == {"combination"}
    assert set(parts.driver[parts.change_years.abs() > 1e-12]) == {"trend"}


def test_an_interaction_is_shared_equally():
    # 2 x 3 becomes 4 x 7: smoking adds 2 x 5 and obesity 4 x 3, each at the other's mean.
    assert_allclose(risk_changes(np.multiply, np.array([2, 3]), np.array([4, 7])), [10, 12])
