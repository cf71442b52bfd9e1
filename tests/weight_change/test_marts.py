import pandas as pd
import pytest

from tests.support.framingham import framingham_panel
from tests.support.panel_models import PanelModels
from tests.support.shared import needs_shared
from tests.support.simulated_hrs import simulated_hrs

QUALITY = "weight_change_quality"
MAIN = "estimator == 'marginal_structural' and specification == 'health_conditions'"


@pytest.fixture(scope="module")
def file():
    return simulated_hrs(size=1200, waves=7, death_rate=0.02)


@pytest.fixture(scope="module")
def simulated(file):
    return PanelModels(file)


def test_without_a_panel_the_marts_are_empty_and_say_what_to_load(starter_warehouse):
    assert starter_warehouse.sql("from marts.weight_change_hazard_ratios").empty
    status = starter_warehouse.sql("from marts.analysis_status where analysis = 'weight_change'")
    assert status.status.tolist() == ["not_run"]
    assert "RAND HRS" in status.note[0]
    figures = starter_warehouse.sql(
        "from marts.published_comparison where source_table = 'Table 3.2'"
    )
    assert len(figures) == 32
    assert figures.computed.isna().all()


def test_dbt_builds_the_marts_from_a_stata_file(warehouse, tmp_path, file, simulated):
    (tmp_path / "data").mkdir()
    file.to_stata(tmp_path / "data/simulated.dta", write_index=False, version=118)
    warehouse.land(tmp_path / "data")
    warehouse.dbt("+path:models/marts/weight_change")
    built = warehouse.working_sql("from marts.weight_change_hazard_ratios order by all")
    assert built.hazard_ratio.count() > 150
    pd.testing.assert_series_equal(
        built.hazard_ratio, simulated["weight_change_hazard_ratios"].hazard_ratio
    )


def test_every_published_figure_finds_its_counterpart(simulated):
    figures = simulated.declared("published_comparison", "weight_change").set_index(
        ["source_table", "quantity"]
    )
    assert figures.index.is_unique
    assert not figures.note.str.contains("No figure").any()
    ours = simulated["weight_change_hazard_ratios"].query(
        f"{MAIN} and sample == 'all' and term == 'large_loss'"
    )
    row = figures.loc[
        "Table 3.2", "hazard ratio of large_loss: marginal_structural, health_conditions, all"
    ]
    assert (row.published, row.computed) == (3.863, ours.hazard_ratio.item())


def test_each_subsample_holds_the_people_that_it_names(file, simulated):
    analysed = simulated["panel_interviews"].query("exclusion.isna()").person_id.astype(int)
    # A War Baby's first interval follows wave 5, so everyone analysed has follow-up by wave 7.
    people = file[file.hhidpn.isin(analysed)]
    entry = people.r1iwendy.fillna(people.r4iwendy) + (people.r1iwendm.fillna(people.r4iwendm)) / 12
    expected = {
        "never_smokers": people.filter(like="smokev").max(axis=1) == 0,
        "always_in_good_health": people.filter(like="shlt").max(axis=1) <= 3,
        "never_diagnosed": people.filter(regex="diabe|cancre|lunge|hearte|stroke").max(axis=1) == 0,
        "no_early_deaths": ~(people.radyear + people.radmonth / 12 - entry <= 8 + 1e-9),
    }
    counts = simulated["weight_change_sensitivity"].groupby("variant").person_count.max()
    assert counts[list(expected)].tolist() == [kept.sum() for kept in expected.values()]
    by_sample = simulated["weight_change_hazard_ratios"].groupby("sample").person_count.max()
    assert by_sample["all"] == len(people) == by_sample.filter(like="baseline_").sum()
    assert by_sample["all"] == by_sample.filter(like="smokers").sum()


@needs_shared
def test_framingham_runs_every_part_that_its_variables_allow():
    models = PanelModels(framingham_panel())
    assert models["bad_input_panels"].empty
    ratios = models["weight_change_hazard_ratios"]
    rare = ratios["sample"].str.contains("underweight|obese")
    assert set(ratios[~rare].status) == {"estimated"}
    assert set(ratios[rare].status) == {"estimated", "too_few_deaths"}
    main = ratios.query(f"{MAIN} and sample == 'all'").set_index("term")
    assert main.hazard_ratio_lower["large_loss"] > 1
    assert main.omitted_covariates.iloc[0] == (
        "race, marital_status, household_income, household_wealth, is_active, self_rated_health"
    )

    variants = models["weight_change_sensitivity"].groupby("variant").status.agg(set).to_dict()
    assert variants.pop("always_in_good_health") == {"missing_covariates"}
    assert list(variants.values()) == [{"estimated"}] * 6
    tests = models["weight_change_confounding_tests"].groupby("health_indicator").status.agg(set)
    assert tests.to_dict() == {
        "new_diagnosis": {"estimated"},
        "poor_health": {"missing_covariates"},
    }
    assert models["weight_change_prior_change"].ratio.count() > 24
    assert models["weight_change_weights"]["mean"].between(0.95, 1.05).all()
    balance = models["weight_change_balance"].query("sample == 'all'")
    assert balance.weighted_difference.abs().max() < 0.1
    assert "do not cover cancer, lung_disease." in models["weight_change_status"].note[0]
    assert models["bmi_trajectories"].mean_bmi.count() > 100

    described = models["weight_change_descriptives"].query("characteristic == 'people'")
    excluded = sum(n for name, n in models.counts(QUALITY).items() if name.startswith("excluded_"))
    assert described.query("history == 'all'").value.item() + excluded == 4434
    assert models.declared("published_comparison", "weight_change").computed.isna().all()
