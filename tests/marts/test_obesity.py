import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests.support.shared import SHARED_DATA, needs_shared


def compared(warehouse, where):
    query = "from marts.published_comparison where paper like 'Preston%' and "
    return warehouse.sql(query + where)


@needs_shared
def test_the_published_hazards_give_the_papers_effect_for_2040(real_warehouse):
    effect = real_warehouse.sql("""
        select change_years from marts.life_expectancy_effects
        where driver = 'obesity' and variant = 'published_coefficients'
            and base_year = 2010 and year = 2040
        order by sex""")
    assert_allclose(effect.change_years, [-0.642, -0.614], rtol=0, atol=0.25)


@needs_shared
def test_transitions_stand_beside_table_2(real_warehouse):
    table = compared(real_warehouse, "source_table = 'Table 2'")
    assert len(table) == 32
    assert_allclose(table.computed, table.published, rtol=0, atol=0.025)


@needs_shared
def test_obesity_prevalence_matches_nchs(real_warehouse):
    ours = real_warehouse.sql("from marts.bmi_distributions where measure = 'measured'")
    nchs = pd.read_csv(SHARED_DATA / "tables/health_us_bmi_1988_2018.csv")
    nchs = nchs[
        nchs.PANEL.str.startswith("Obesity")
        & nchs.UNIT.str.endswith("crude")
        & nchs.STUB_NAME.isin(["Total", "Sex", "Sex and age"])
        & (nchs.YEAR != "1988-1994")
    ]
    computed = []
    for row in nchs.itertuples():
        last_age = int(row.AGE[3:5]) if "-" in row.AGE else 120
        cells = ours[
            ours.first_year.between(*map(int, row.YEAR.split("-")))
            & ours.age_start.between(int(row.AGE[:2]), last_age)
            & ((row.STUB_NAME == "Total") | (ours.sex == row.STUB_LABEL.split(":")[0].lower()))
        ]
        obese = cells.obese_1_share + cells.obese_2_share
        computed.append(100 * np.average(obese, weights=cells.population_count))
    assert len(computed) == 135
    assert_allclose(computed, nchs.ESTIMATE, rtol=0, atol=0.5)


@needs_shared
def test_the_starter_tables_give_the_effects_of_the_extracts(starter_warehouse, real_warehouse):
    query = """
        select change_years from marts.life_expectancy_effects where driver = 'obesity'
        and base_year <= 2019 order by variant, sex, base_year, year"""
    # The starter's death rates are a later vintage.
    assert_allclose(starter_warehouse.sql(query), real_warehouse.sql(query), rtol=0, atol=0.02)


def test_every_driver_starts_from_2010_and_from_the_latest_year(starter_warehouse):
    found = starter_warehouse.sql("""
        select list(distinct base_year order by base_year) as years, driver
        from marts.life_expectancy_effects group by driver""")
    # Lung cancer rates end in 2019, so obesity starts then too, for the combined effect.
    assert dict(zip(found.driver, map(list, found.years), strict=True)) == {
        "smoking": [2010, 2019],
        "combined": [2010, 2019],
        "obesity": [2010, 2019, 2024],
    }


def test_the_combined_effect_multiplies_the_death_rate_ratios(starter_warehouse):
    ratios = starter_warehouse.sql("""
        pivot marts.death_rate_effects on driver using first(death_rate_ratio)
        group by sex, base_year, year, age""")
    assert ratios.obesity.max() > 1.1
    assert ratios.smoking.min() < 0.9
    assert_allclose(ratios.combined, ratios.obesity * ratios.smoking)


def test_only_figures_that_need_earlier_surveys_are_not_computed(starter_warehouse):
    missing = compared(starter_warehouse, "computed is null and source_table != 'Table 4'")
    assert len(missing) == 16 + 16 + 25 + 25
    assert missing.note.str.contains("NHANES III").all()


def test_a_figure_outside_our_interval_is_explained_or_called_untraced(starter_warehouse):
    outside = compared(
        starter_warehouse,
        "published not between computed_lower and computed_upper "
        "and (source_table similar to 'Table [12AB].*' or quantity like '%obesity%')",
    )
    assert len(outside)
    assert outside.note.str.contains("rounding|samples differ|Of the gap|70-79|untraced").all()


@pytest.mark.parametrize("model", ["transitions_1999_2008", "transitions_2009_2018"])
def test_predictions_hold_up_in_2021_to_2023(starter_warehouse, model):
    rows = starter_warehouse.sql(
        f"from marts.bmi_validation where transition_model = '{model}' and last_year = 2023"
    )
    assert rows.is_out_of_sample.tolist() == [True] * 12
    assert np.sqrt(np.mean((rows.predicted_share - rows.measured_share) ** 2)) < 0.025
