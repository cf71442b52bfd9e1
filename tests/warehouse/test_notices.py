"""What a build's summary and `compare` say, on made-up releases."""

import json

import duckdb
import pandas as pd
import pytest

from cohortspan import open_warehouse
from cohortspan.warehouse.notices import notices_of
from cohortspan.warehouse.summary import format_summary

STATUS = """
    create table analysis_status (
        population varchar, analysis varchar, part varchar, status varchar, input_origin varchar,
        note varchar
    );
    insert into analysis_status values
"""


def edit(root, number, sql, **record):
    folder = root / f"releases/{number:04d}"
    with duckdb.connect(folder / "cohortspan.duckdb") as release:
        release.execute(f"set search_path = 'marts'; {sql}")
        marts = [row[0] for row in release.sql("select table_name from duckdb_tables()").fetchall()]
    path = folder / "release.json"
    recorded = json.loads(path.read_text())
    path.write_text(json.dumps(recorded | {"keys": dict.fromkeys(marts, ())} | record))


def messages(root, kind):
    found = notices_of(open_warehouse(root, 2), open_warehouse(root, 1))
    return [notice["message"] for notice in found if notice["kind"] == kind]


def add_populations(root, codes):
    for number in (1, 2):
        copies = f"""
            insert into release_headlines select headlines.* replace (code as population)
            from release_headlines as headlines, unnest({codes}) as codes (code)
            where release = {number}"""
        edit(root, number, copies)


def test_only_a_move_beyond_the_stated_amount_is_reported(stored):
    # Life expectancy moved by 0.5, and healthy years by 0.25.
    [message] = messages(stored, "headline_moved")
    assert message.startswith("United States: life expectancy at birth moved by more than 0.3")
    assert "men in 2040: from 80.0 to 80.5" in message
    assert notices_of(open_warehouse(stored, 2), open_warehouse(stored, 2)) == []


def test_a_lost_forecast_is_named_with_its_reason(stored):
    edit(stored, 2, "update release_headlines set is_projected = false where start_age = 55")
    reason = "('USA', 'healthy_life_expectancy', 'self_rated_health', 'partial', null, 'Too few.')"
    edit(stored, 2, STATUS + reason)
    assert messages(stored, "forecast_lost") == [
        "United States: lost the forecast of healthy years from 55 to 85."
    ]
    assert messages(stored, "not_forecast") == [
        "United States: healthy years have no forecast. Too few."
    ]


def test_a_lost_analysis_and_a_changed_source_are_named(stored):
    row = "('USA', '{}', '{}', '{}', '{}', '')".format
    before = [row("life_expectancy", "death_rates", "complete", "starter")]
    after = [row("life_expectancy", "death_rates", "complete", "extracts")]
    edit(stored, 1, STATUS + ",".join([*before, row("smoking", "holdout", "complete", "starter")]))
    edit(stored, 2, STATUS + ",".join(after))
    edit(stored, 2, "delete from release_headlines where year = 2018 and release = 2")
    assert "lost some or all results of smoking" in messages(stored, "forecast_lost")[0]
    assert messages(stored, "source_changed") == [
        "United States: it no longer has death rates for 2018.",
        "United States: the source of life expectancy (death rates) is now your extracts. "
        "It was the starter.",
    ]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("start_age = 65", "ages differ: healthy years from 55 to 85, and healthy years from 65"),
        ("health_measure = 'activity_limitation'", "now judged by activity limitation"),
    ],
)
def test_unlike_healthy_years_are_never_subtracted(stored, command, change, said):
    unlike = f"update release_headlines set {change}, years = 12"
    edit(stored, 2, f"{unlike} where measure = 'healthy_years' and release = 2")
    found = json.loads(command("compare", "--warehouse", stored, "--format", "json").out)
    healthy = [row for row in found["headlines"] if row["measure"] == "healthy_years"]
    assert {row["change_years"] for row in healthy} == {None}
    assert not any("healthy" in message for message in messages(stored, "headline_moved"))
    text = command("compare", "--warehouse", stored).out
    assert said in text
    assert "12.00" not in text


def test_scenarios_are_compared_by_the_keys_that_were_written(stored, command):
    quitting = {"smoking_cessation": {"from_year": 2030, "multiplier": 2.0}, "description": ""}
    faster = {"smoking_cessation": {"from_year": 2030, "multiplier": 3.0}, "obesity_plateau": None}
    edit(stored, 1, "", settings={"scenarios": {"quit": quitting, "old": quitting}})
    edit(stored, 2, "", settings={"scenarios": {"quit": faster, "new": faster}})
    text = command("compare", "--warehouse", stored).out
    assert "Scenario old was removed." in text
    assert "Scenario quit was changed:\n- smoking_cessation.multiplier: 2.0 -> 3.0" in text
    assert "Scenario new was added:\n- smoking_cessation.from_year = 2030\n" in text
    assert "{" not in text


def test_the_summary_leads_with_healthy_life_expectancy_and_names_the_ages(stored):
    edit(
        stored,
        2,
        """insert into release_headlines
        select headlines.* replace (name as measure, age as start_age, null as end_age)
        from release_headlines as headlines,
            (values ('healthy_life_expectancy_at_birth', 0), ('healthy_life_expectancy_at_65', 65))
                as added (name, age)
        where release = 2 and measure = 'healthy_years'""",
    )
    name, first, second = format_summary(open_warehouse(stored), []).splitlines()[:3]
    assert name == "United States (USA)"
    assert first.split()[3:] == ["healthy", "life", "healthy", "life", "life", "expectancy"]
    assert " ".join(second.split()) == "expectancy at 65 expectancy at birth at birth"
    assert "from 55 to 85" in format_summary(open_warehouse(stored, 1), [])


def test_many_populations_keep_the_text_short_and_the_json_whole(stored, command):
    add_populations(stored, ["CA", "JPN", *(f"Z{number}" for number in range(50))])
    edit(stored, 2, "delete from release_headlines where population = 'Z49' and is_projected")
    notices = notices_of(open_warehouse(stored, 2), open_warehouse(stored, 1))
    summary = format_summary(open_warehouse(stored), notices)
    assert "California (CA)" in summary
    assert "Z49: no later year is forecast." in summary
    assert sum(notice["kind"] == "headline_moved" for notice in notices) == 52
    for text in (summary, command("compare", "--warehouse", stored).out):
        assert len(text.splitlines()) < 50


def test_exports_carry_the_terms(stored, command, tmp_path):
    edit(stored, 2, "update sources set terms = 'Non-commercial use', producer = 'CISNET'")
    book = tmp_path / "one.xlsx"
    printed = command("export", "--warehouse", stored, "--excel", book, "--mart", "release")
    assert "Data from CISNET are for non-commercial use" in printed.out
    assert list(pd.read_excel(book, "sources").terms) == ["Non-commercial use"]


def test_a_move_in_a_lesser_measure_is_told_too(stored, command):
    whole = """insert into release_headlines
        select * replace ('healthy_life_expectancy_at_65' as measure, 65 as start_age,
            null as end_age, 15 as years)
        from release_headlines where measure = 'healthy_years';"""
    edit(stored, 1, whole)
    edit(stored, 2, whole + "update release_headlines set years = 17 where end_age = 85")
    assert "healthy years from 55 to 85 moved" in messages(stored, "headline_moved")[1]
    assert "-2.00" in command("compare", "--warehouse", stored).out
