"""The `query` command, the Python API, and what the command line refuses."""

import csv
import io
import json
import subprocess
import sys

import pytest

from cohortspan import InputError, open_warehouse

RATES = "select age, death_rate from observed_death_rates where year = 2018 order by age"


def test_the_three_formats(stored, command):
    def printed(name):
        return command("query", RATES, "--warehouse", stored, "--format", name).out

    assert printed("csv") == "age,death_rate\n60,0.011\n61,0.0125\n62,0.013\n"
    assert json.loads(printed("json"))[1] == {"age": 61, "death_rate": 0.0125}
    assert printed("table").splitlines()[3].split() == ["61", "0.0125"]


def test_json_has_no_nan_and_csv_no_formula(stored, command):
    sql = "select 'nan'::double as a, date '2020-01-02' as b"
    printed = command("query", sql, "--warehouse", stored, "--format", "json").out
    assert json.loads(printed) == [{"a": None, "b": "2020-01-02"}]
    sql = "select '=1+1' as \"@a\", '-2+3' as b, '-2.5' as c, -2 as d"
    printed = command("query", sql, "--warehouse", stored, "--format", "csv").out
    assert list(csv.reader(io.StringIO(printed))) == [
        ["'@a", "b", "c", "d"],
        ["'=1+1", "'-2+3", "-2.5", "-2"],
    ]


@pytest.mark.parametrize(
    ("sql", "cause"),
    [
        ("from nowhere", "nowhere"),
        ("", "empty"),
        ("delete from sources", "read-only"),
        ("select if(range < 200000, '1', 'x')::int from range(300000)", "convert"),
    ],
)
def test_a_bad_query_is_bad_input(stored, command, sql, cause):
    assert cause in command("query", sql, "--warehouse", stored, status=2).err


def test_the_python_api(stored):
    release = open_warehouse(stored)
    assert release.mart("observed_death_rates").death_rate.tolist() == [0.011, 0.0125, 0.013, 0.01]
    assert release.query("select count(*) from sources where file = ?", ["'; --"]).iat[0, 0] == 0
    assert open_warehouse(str(stored), release=1).query(RATES).death_rate[1] == 0.012
    assert release.describe("sources").key == ["file"]
    with pytest.raises(InputError, match="There are observed_death_rates, release"):
        release.mart("sources; drop table sources")


def test_a_query_loads_no_slow_library(stored):
    program = "import sys, cohortspan.cli as c; c.main(sys.argv[1:]); print(*sys.modules)"
    arguments = ["query", RATES, "--warehouse", stored]
    loaded = subprocess.check_output([sys.executable, "-c", program, *arguments], text=True).split()
    assert "duckdb" in loaded
    assert not {"dbt", "numpy", "pandas", "pyarrow", "pydantic", "requests"} & set(loaded)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["query", "select 1"], "no release yet"),
        (["compare"], "no release yet"),
        (["freshness"], "nothing is loaded"),
        (["build", "--data", "absent"], "no such folder"),
        (["build", "--set", "start_aeg=60"], "Did you mean start_age?"),
        (["build", "--set", "seed={{ 7*7 }}"], "seed = '{{ 7*7 }}'"),
        (["build", "--warehouse", "notes.txt"], "must name a folder"),
        (["build", "--warehouse", "what?"], "Rename it"),
        (["build", "--warehouse", "."], "a build would replace it"),
    ],
)
def test_bad_usage_is_explained(command, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").touch()
    (tmp_path / "parquet").mkdir()
    assert cause in command(*arguments, status=2).err
