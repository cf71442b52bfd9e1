"""The macros that turn the catalog's declarations into rows."""

import duckdb
import pytest

from tests.support.sql_models import SqlModels


class Tables(SqlModels):
    def __init__(self):
        self._connection, self._built = duckdb.connect(), {"populations", "rates"}
        self._connection.execute(
            "create table populations as select unnest(['AUS', 'NZL', 'USA']) as population;"
            "create table rates as from (values ('USA', 2000, 0.126), ('USA', 2001, null), "
            "('AUS', 1990, 0.5)) as rates (population, year, rate)"
        )


@pytest.mark.parametrize(
    ("subject", "rows", "expected"),
    [
        ("{population}'s", "true", {"AUS's": 0, "USA's": 1}),
        ("all", "true", {"all": 1}),
        ("all", "false", {"all": 0}),
        ("{population}", "false", {}),
    ],
)
def test_a_check_is_counted_for_each_subject(subject, rows, expected):
    checks = {"unknown": {"where": "rate is null", "detail": "No rate."}}
    entry = {"from": f"ref('rates') where {rows}", "subject": subject, "checks": checks}
    found = Tables().declared("data_quality", entry)
    assert dict(zip(found.subject, found.affected_count, strict=True)) == expected


def test_a_part_is_complete_or_partial_or_says_what_it_needs():
    entry = {
        "analysis": "trial",
        "from": "ref('rates')",
        "origin": "'starter'",
        "note": ["To {max(year)}.", {"min(rate) < 0.2": "Low, at {min(rate):.2f}."}],
        "failures": "(select 'AUS' as population, 'rates' as part, 'It failed.' as failure)",
        "needs": {"rates": "Add {population}'s rates."},
    }
    found = Tables().declared("analysis_status", entry).fillna("")
    assert found[["status", "input_origin", "note"]].to_numpy().tolist() == [
        ["partial", "starter", "To 1990. It failed."],
        ["not_run", "", "Add NZL's rates."],
        ["complete", "starter", "To 2001. Low, at 0.13."],
    ]
