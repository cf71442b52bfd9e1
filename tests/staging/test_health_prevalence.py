"""How the user's table, the extracts and the starter make up `health_prevalence`."""

from tests.support.nhis_files import simulated_people, write_ipums
from tests.support.sql_models import SqlModels
from tests.support.writing import write_lines

HEADER = "health_measure,sex,first_year,last_year,age_start,age_end,prevalence,sample_size"


def origins(cells, measure="self_rated_health"):
    """Of the adults and of the children, by year."""
    own = cells[cells.health_measure == measure]
    return [
        own[is_kept]
        .groupby("first_year")
        .input_origin.agg(lambda one: one.unique().item())
        .to_dict()
        for is_kept in (own.age_start >= 18, own.age_start < 18)
    ]


def user_table(warehouse, tmp_path, rows, header=HEADER, settings=()):
    lines = [row.format(sex) for row in rows for sex in ("female", "male")]
    write_lines(tmp_path / "data/health.csv", [header, *lines])
    return SqlModels(warehouse, tmp_path / "data", settings=settings)["health_prevalence"]


def test_a_thin_extract_adds_its_new_year_and_displaces_none(warehouse, tmp_path):
    write_ipums(simulated_people(years=(1995, 2010)), tmp_path / "data")
    adults, children = origins(SqlModels(warehouse, tmp_path / "data")["health_prevalence"])
    assert adults.pop(1995) == "extracts"
    assert (len(adults), set(adults.values()), children[2017]) == (38, {"starter"}, "starter")


def test_a_larger_sample_wins_its_year_and_brings_its_children(warehouse, tmp_path):
    people = simulated_people(years=(2010,), count=45_000)
    people.loc[:999, "AGE"] = 10
    write_ipums(people, tmp_path / "data")
    adults, children = origins(SqlModels(warehouse, tmp_path / "data")["health_prevalence"])
    assert [year for year, origin in adults.items() if origin == "extracts"] == [2010]
    assert children == {2010: "extracts", 2017: "starter"}


def test_a_users_table_replaces_its_measure_but_keeps_children_that_it_leads_on_from(
    warehouse, tmp_path
):
    cells = user_table(warehouse, tmp_path, ["self_rated_health,{},2017,2017,18,,0.1,50"])
    assert origins(cells) == [{2017: "user_table"}, {2017: "starter"}]
    assert len(origins(cells, "brfss_self_rated_health")[0]) == 32
    cells = user_table(warehouse, tmp_path, ["self_rated_health,{},2017,2017,50,,0.1,50"])
    assert origins(cells) == [{2017: "user_table"}, {}]


def test_a_break_that_is_declared_holds_until_the_next(warehouse, tmp_path):
    declared = {2000: "", 2001: 2001, 2002: "", 2004: 2003}
    rows = [f"pain,{{}},{year},{year},18,,0.1,50,{since}" for year, since in declared.items()]
    cells = user_table(warehouse, tmp_path, rows, f"{HEADER},questionnaire_year")
    found = cells.query("health_measure == 'pain' and sex == 'male'").questionnaire_year
    assert list(found.fillna(0)) == [0, 2001, 2001, 2003]
    known = cells.query("health_measure == 'self_rated_health'").groupby("questionnaire_year")
    assert known.first_year.min().to_dict() == {1982: 1983, 1997: 1997, 2019: 2019}
