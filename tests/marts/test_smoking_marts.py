import pytest
from numpy.testing import assert_allclose

from tests.support import cause_death_files as files
from tests.support.shared import needs_shared
from tests.support.smoking_samples import TRUE_DECREMENTS, meps_records
from tests.support.writing import write_lines

# Ages 50-54 to 75-79, from a separate script that fitted the same model on the same WHO file.
FACTORS = {
    "male": [0.323, 0.172, 0.105, 0.069, 0.048, 0.038],
    "female": [0.747, 0.483, 0.299, 0.161, 0.089, 0.054],
}


@pytest.fixture(params=["starter_warehouse", pytest.param("real_warehouse", marks=needs_shared)])
def built(request):
    return request.getfixturevalue(request.param)


def test_the_effect_of_smoking_lies_inside_every_published_interval(built):
    rows = built.sql(
        "from marts.published_comparison where source_table = 'Table 1.1' and paper like 'Cao%'"
    )
    assert len(rows) == 12
    assert rows.computed.between(rows.published_lower, rows.published_upper).all()


@pytest.mark.parametrize("sex", FACTORS)
def test_the_translation_factors_match_a_separate_fit(built, sex):
    rows = built.sql(
        f"select coefficient from marts.model_coefficients where sex = '{sex}' and model = 'main' "
        "and outcome = 'other_cause_deaths' order by term"
    )
    assert_allclose(rows.coefficient[:6], FACTORS[sex], rtol=0.02)


def test_the_smoking_model_beats_no_change_in_every_period_through_2020(built):
    errors = built.sql(
        "pivot (select * exclude (mean_error) from marts.lung_cancer_holdout) on method "
        "using first(mean_absolute_error)"
    )
    assert errors.last_year.max() == 2020
    assert (errors.main < errors.no_change).all()


def test_the_refitted_age_curves_cover_stewarts_table_a1(built):
    rows = built.sql(
        "from marts.published_comparison where paper like 'Stewart%' and source_table = 'Table A1'"
    )
    assert len(rows) == 48
    assert rows.published.between(rows.computed_lower - 5e-4, rows.computed_upper + 5e-4).all()


def test_a_figure_outside_the_interval_is_explained_or_called_untraced(built):
    rows = built.sql(
        "from marts.published_comparison "
        "where (paper like 'Stewart%' or quantity like '%: smoking') "
        # Cao's model of that name is compared on another measure of health, and its note says so.
        "and paper != 'Cao (2016)' "
        "and (coalesce(published_upper, published) + 0.005 < computed_lower "
        "or coalesce(published_lower, published) - 0.005 > computed_upper)"
    )
    assert len(rows)
    assert rows.note.str.contains("exceeds the interval").all()


def test_falling_smoking_adds_years_and_rising_obesity_costs_more_in_quality(built):
    smoking, obesity = built.sql(
        "from marts.quality_adjusted_life_expectancy where scenario = 'baseline' "
        "and base_year = 2019 and year = 2040 and driver != 'combined' order by driver desc"
    ).itertuples()
    assert smoking.change_years_lower > 0
    assert obesity.change_quality_adjusted_years < obesity.change_years < 0


def write_states(folder):
    panel = files.mortality_panel()
    groups = ["State", "Year", "Sex", "Five-Year Age Groups"]
    for cause, parameters in (("lung_cancer_deaths", files.LUNG_CANCER_ONLY), ("all_deaths", ())):
        rows = [
            (
                r.area,
                r.year,
                r.sex,
                f"{r.age}-{r.age + 4} years",
                getattr(r, cause),
                int(r.exposure),
            )
            for r in panel.itertuples()
        ]
        write_lines(folder / f"{cause}.txt", files.wonder_lines(groups, rows, parameters))


def test_simulated_files_and_scenarios_flow_through_both_analyses(tmp_path, warehouse):
    write_states(data := tmp_path / "data")
    write_lines(data / "h79.dat", meps_records())
    write_lines(data / "own.csv", ["variant,sex,elasticity", "none,male,0", "none,female,0"])
    scenarios = (
        '{"same": {"smoking_initiation": {"from_year": 2027, "multiplier": 1}},'
        ' "quit": {"smoking_cessation": {"from_year": 2020, "multiplier": 3},'
        ' "bmi_transitions": {"from_year": 2027, "odds_ratio": 0.5}}}'
    )
    warehouse.land(data, settings=["simulations=100", "base_year=2010", f"scenarios={scenarios}"])
    warehouse.dbt(
        "+smoking_survival",
        "+smoking_death_rates",
        "+published_comparison",
        "+quality_adjusted_life_expectancy",
    )
    sql = warehouse.working_sql

    states = sql("from intermediate.translation_factors where variant = 'us_states' order by all")
    assert_allclose(states.factor, [*files.TRUE_FACTORS] * 2, atol=0.003)
    assert (
        sql("from marts.published_comparison where quantity like '%us_states'")
        .computed.notna()
        .all()
    )
    effects = sql("from estimates.project_smoking__effects")
    assert_allclose(effects.query("variant == 'none'").change_years, 0, atol=1e-9)

    fitted = sql("from intermediate.utilities where input_origin = 'extracts'").set_index("term")
    assert_allclose(fitted.value[[*TRUE_DECREMENTS]], [*TRUE_DECREMENTS.values()], atol=0.01)
    table_a4 = sql("from marts.published_comparison where source_table = 'Table A4'")
    assert table_a4.computed.notna().all()

    for mart in ("smoking_death_rates", "smoking_survival", "quality_adjusted_life_expectancy"):
        same, baseline = (
            sql(f"select * exclude (scenario) from marts.{mart} where scenario = '{name}'").pipe(
                lambda rows: rows.sort_values(list(rows), ignore_index=True)
            )
            for name in ("same", "baseline")
        )
        assert len(same)
        assert same.equals(baseline)
    lung = sql("from marts.smoking_death_rates").pivot(
        index=["sex", "year", "age"], columns="scenario", values="lung_cancer_rate"
    )
    assert (lung.quit <= lung.baseline).all()
    assert (lung.quit < lung.baseline).any()
    gains = sql(
        "from marts.quality_adjusted_life_expectancy where scenario = 'quit' and year = 2050"
    )
    assert len(gains) == 3
    assert (gains.scenario_change_quality_adjusted_years_lower > 0).all()
