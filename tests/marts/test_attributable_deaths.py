"""Attributable deaths, from files to marts."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from benchmarks.measuring import parsed_nodes
from cohortspan.errors import InputError
from cohortspan.forecast.base import grid_frame
from tests.support import linked_nhis
from tests.support.shared import needs_shared
from tests.support.warehouses import Warehouse

TOTALS = "from marts.obesity_attributable_deaths order by all"
STATUS = "from marts.analysis_status where analysis = 'obesity_attributable_deaths'"

AGES = range(35, 85, 5)
OWN_TABLES = {
    "hazards": grid_frame(
        {"obesity_class": ["obese_1", "obese_2"], "age": AGES},
        sex="male",
        hazard_ratio=np.repeat([1.5, 3], len(AGES)),
    ),
    "prevalence": grid_frame(
        {"birth_cohort": [1940], "age": AGES},
        sex="male",
        obese_1_prevalence=0.2,
        obese_2_prevalence=0.1,
    ),
    "deaths": pd.DataFrame({"sex": "male", "birth_cohort": 1940, "age": [60], "death_share": 1}),
}


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    """A simulated NHIS followed to 2005, a year short of its files, with a user's tables beside."""
    folder = tmp_path_factory.mktemp("linked_nhis")
    people = linked_nhis.simulate(25_000).query("year <= 1998").reset_index(drop=True)
    # Ordinary people of the first year, each given one reason to be left out.
    people.loc[:9, ["bmi", "bmi_class", "is_proxy"]] = 23, "normal", False
    people.loc[:1, "age"], people.loc[2:4, "age"], people.loc[5:8, "education"] = 20, 85, None
    people.loc[9, "marital_status"] = None
    linked_nhis.write_files(people, folder / "data")
    for name, table in OWN_TABLES.items():
        table.to_csv(folder / "data" / f"{name}.csv", index=False)
    warehouse = Warehouse(folder / "warehouse")
    warehouse.land(folder / "data", settings=["last_follow_up_year=2005"])
    warehouse.dbt("+path:models/marts/attributable")
    people["died"] &= people.born + people.death_age < 2006
    return people[10:], warehouse


@pytest.mark.xdist_group("linked_nhis")
class TestSimulatedNhis:
    def test_the_truth_comes_back(self, simulated):
        people, warehouse = simulated
        ratios, totals = linked_nhis.standard_scores(
            people,
            *(
                warehouse.working_sql(f"from marts.obesity_{name} where survey = 'nhis'")
                for name in ("hazard_ratios", "attributable_deaths")
            ),
        )
        assert len(totals) == totals.z.count() == 7 * 4 * 3
        # At this size a black group has some 30 deaths in class 2/3, too few for normal tails.
        assert (totals.z.abs() < np.where(totals.race == "black", 4, 3)).all()
        assert (ratios.z.abs() < 3).mean() > 0.99

    def test_corrections_undo_self_and_proxy_reports(self, simulated):
        people, warehouse = simulated
        gaps = warehouse.working_sql("from intermediate.proxy_corrections").log_bmi_shift
        assert_allclose(gaps, [linked_nhis.PROXY_GAP] * 2, atol=0.015)
        table = warehouse.working_sql("from marts.obesity_attributable_sample where sex = 'both'")
        means = table.set_index("characteristic")["mean"]
        kept = people[people.bmi_class != "underweight"]
        true = np.average(kept.bmi >= 30, weights=kept.weight)
        assert means.bmi_class_obese_1 + means.bmi_class_obese_2 == pytest.approx(true, abs=0.005)
        died = kept.died & (kept.death_age < 100)
        assert means.died == pytest.approx(np.average(died, weights=kept.weight), abs=0.002)
        assert means.income_group_not_asked == pytest.approx(
            np.average(kept.year >= 1997, weights=kept.weight), abs=0.002
        )

    def test_each_exclusion_is_counted(self, simulated):
        people, warehouse = simulated
        steps = warehouse.working_sql(
            "from marts.obesity_attributable_exclusions where sex = 'both' order by step"
        )
        removed = steps[steps.removed_count > 0].set_index("exclusion").removed_count.to_dict()
        underweight = removed.pop("underweight")
        assert underweight == pytest.approx((people.bmi < 18.5).sum(), rel=0.1)
        assert removed == {
            "under_25": 2,
            "over_84_or_top_coded": 3,
            "missing_education": 4,
            "missing_marital_status": 1,
        }
        assert steps.remaining_count.iloc[-1] == len(people) - underweight

    def test_a_users_tables_stand_beside_the_starters(self, simulated):
        totals = simulated[1].working_sql(TOTALS).query("survey == 'nhanes'")
        own = totals.query("hazard_model == 'user' and obesity_class == 'all'")
        assert list(own.attributable_share) == [pytest.approx(3 / 13)]
        assert totals.input_origin.value_counts().to_dict() == {"starter": 84, "user_table": 3}


@pytest.mark.parametrize(
    ("name", "spoil", "message"),
    [
        ("hazards", lambda table: table[1:], "lacks some age groups"),
        ("hazards", lambda table: table.assign(hazard_ratio=-0.2), "not its log"),
        ("prevalence", lambda table: table.assign(birth_cohort=1942), "not a multiple of five"),
        ("prevalence", lambda table: table.assign(obese_1_prevalence=0.95), "add up to everyone"),
        ("deaths", lambda table: table.assign(age=85), "not one of 35, 40"),
    ],
)
def test_a_bad_table_is_refused(warehouse, tmp_path, name, spoil, message):
    (tmp_path / "data").mkdir()
    spoil(OWN_TABLES[name]).to_csv(tmp_path / "data" / "own.csv", index=False)
    with pytest.raises(InputError, match=f"own.csv.*{message}"):
        warehouse.land(tmp_path / "data")


def test_the_starter_gives_every_total_and_a_rising_projection(starter_warehouse):
    totals = starter_warehouse.sql(TOTALS)
    assert len(totals) == totals.attributable_share_lower.count() == 7 * 4 * 3
    assert set(totals.input_origin) == {"starter"}
    series = starter_warehouse.sql(
        "from marts.obesity_attributable_deaths_by_year where sex = 'both' "
        "and hazard_model = 'cox_proportional' and obesity_class = 'all' order by year"
    )
    assert series.attributable_share.is_monotonic_increasing
    assert series.year.iloc[-1] == 2060
    status = starter_warehouse.sql(STATUS).set_index("part")
    assert status.status.nhis == "not_run"
    assert "MORTSTAT" in status.note.nhis


def test_shares_by_age_and_cohort_average_to_the_totals(starter_warehouse):
    both = starter_warehouse.sql("""
        select totals.attributable_share, sum(cells.attributable_share * death_share) as average
        from marts.obesity_attributable_deaths as totals
        join marts.obesity_attributable_deaths_by_age as cells
            using (population, survey, hazard_model, sex, race, obesity_class)
        group by survey, hazard_model, sex, race, obesity_class, totals.attributable_share
    """)
    assert len(both) == 84
    assert_allclose(both.average, both.attributable_share, atol=1e-12)


def test_new_death_rates_do_not_refit_the_hazard_models(starter_warehouse):
    nodes = parsed_nodes(starter_warehouse.layout.dbt_target)

    def upstream(node):
        parents = nodes[node].depends_on_nodes if node in nodes else []
        return {node}.union(*map(upstream, parents))

    assert "model.cohortspan.death_rates" in upstream("model.cohortspan.project_attributable")
    assert not [node for node in upstream("model.cohortspan.fit_attributable") if "hmd" in node]


@needs_shared
def test_nhanes_gives_the_starters_totals_and_a_comparison(real_warehouse, starter_warehouse):
    real, starter = real_warehouse.sql(TOTALS), starter_warehouse.sql(TOTALS)
    assert set(zip(real.survey, real.input_origin, strict=True)) == {("nhanes", "extracts")}
    columns = ["attributable_share", "standard_error"]
    assert_allclose(real[columns], starter[columns], atol=1e-4)
    table_2 = real_warehouse.sql("from marts.published_comparison where paper like 'Masters%'")
    assert len(table_2) == table_2.computed.count() == 12
    assert table_2.note.str.contains("The survey differs").all()


@needs_shared
def test_corrected_reports_come_close_to_measured_obesity(real_warehouse):
    cells = real_warehouse.sql("from marts.reported_bmi_corrections")
    before, after = (
        (cells[f"{name}_obesity"] - cells.measured_obesity).abs().mean()
        for name in ("reported", "corrected")
    )
    assert after < 0.01 < 0.04 < before
