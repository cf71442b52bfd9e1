import pandas as pd
import pytest

from cohortspan.warehouse.starter import fitted_table, starter_seeds
from tests.support.shared import needs_shared


def test_a_build_with_no_data_prints_us_figures(starter_warehouse):
    row = starter_warehouse.sql(
        "from marts.life_expectancy where is_default and sex = 'male' and age = 0 "
        "and year in (2019, 2050) order by year"
    )
    # NCHS's life table for 2019 gives 76.3.
    assert row.remaining_years[0] == pytest.approx(76.3, abs=0.25)
    assert f"{row.remaining_years[1]:.1f} ({row.remaining_years_lower[1]:.1f}" in (
        starter_warehouse.output
    )
    assert str(starter_warehouse.layout.current_file) in starter_warehouse.output


@needs_shared
@pytest.mark.parametrize("seed", starter_seeds(), ids=lambda seed: seed.stem)
def test_starter_tables_are_what_the_reference_extracts_give(real_warehouse, seed):
    """If this fails after a change of method, run scripts/rewrite_starter.py."""
    fitted = fitted_table(real_warehouse.layout, seed)
    stored = pd.read_csv(seed, dtype=fitted.dtypes.to_dict())
    # A column that is all null arrives as None from DuckDB, and as NaN from a CSV.
    stored, fitted = (table.dropna(axis=1, how="all") for table in (stored, fitted))
    pd.testing.assert_frame_equal(stored, fitted, rtol=1e-4, atol=1e-7)
