import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cohortspan
from cohortspan.config.project import PROJECT_DIR
from cohortspan.warehouse.starter import fitted_table, starter_seeds
from tests.support.shared import SHARED_DATA, needs_shared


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


@needs_shared
def test_graduation_keeps_the_life_expectancy_of_hmds_newest_rates(starter_warehouse):
    rates = cohortspan.read_hmd(SHARED_DATA / "us_2026/hmd_2026")
    raw = cohortspan.life_table(rates[rates.year >= 2009]).query("age in (0, 65) and sex != 'both'")
    ours = starter_warehouse.sql("from marts.life_tables where not is_projected and is_default")
    both = raw.merge(ours, on=["sex", "year", "age"])
    assert len(both) == 2 * 2 * len(range(2009, 2025))
    assert_allclose(both.remaining_years_x, both.remaining_years_y, rtol=0, atol=0.03)


def test_graduated_years_are_labelled_and_every_source_is_listed(starter_warehouse):
    years = starter_warehouse.sql(
        "select min(year) as first, max(year) as last from marts.observed_death_rates "
        "group by is_graduated order by is_graduated"
    )
    assert years.to_numpy().tolist() == [[1933, 2008], [2009, 2024]]
    terms = starter_warehouse.sql("from marts.sources").set_index("file").terms
    assert {"starter:hmd", "starter:hmd_graduated", "starter:nhanes", "starter:nhis"} < set(
        terms.index
    )
    assert terms[["starter:cisnet", "starter:who"]].str.startswith("Non-commercial").all()
    assert "non-commercial use" in starter_warehouse.output


def test_every_starter_table_is_credited_to_a_source(starter_warehouse):
    used = starter_warehouse.sql("from marts.input_origins where input_origin = 'starter'")
    patterns = pd.read_csv(PROJECT_DIR / "seeds/published/starter_sources.csv").estimates.dropna()
    names = used.estimate + "/" + used.series.fillna("")
    assert list(names[~names.str.fullmatch("|".join(patterns))]) == []
    # These two are read only beside a table that is listed, and rest on the same sources.
    listed = {*used.estimate, "bmi_correction", "lung_cancer_holdout"}
    assert {seed.stem.removeprefix("starter_") for seed in starter_seeds()} <= listed


def test_the_official_forecasts_stand_beside_ours(starter_warehouse):
    rows = starter_warehouse.sql("""
        select official.*, ours.remaining_years as ours from marts.official_forecasts as official
        inner join marts.life_expectancy as ours using (population, sex, year, age)
        where ours.is_default""")
    assert set(rows.source) == {"SSA", "UN WPP", "CBO"}
    assert set(rows.year) == {2030, 2040, 2050, 2060}
    assert_allclose(rows.remaining_years + rows.difference_years, rows.ours)
    assert set(rows.interval_kind[rows.remaining_years_lower.notna()]) == {"95%"}
