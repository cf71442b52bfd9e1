"""The project's quick tables and views keep all that dbt's own promise."""

import json
import shutil
import subprocess
import sys

import duckdb
import yaml

from cohortspan.config.project import PROJECT_DIR

COLUMNS = [{"name": "age", "data_type": "integer"}, {"name": "sex", "data_type": "varchar"}]
CONTRACTS = {
    "kept": "select 65 as age, 'male' as sex",
    "reordered": "select 'male' as sex, 65 as age",
    "wrong_type": "select 65.5 as age, 'male' as sex",
    "extra_column": "select 65 as age, 'male' as sex, 1 as extra",
}
OTHERS = {
    "hooked": "{{ config(post_hook='insert into {{ this }} values (2)') }} select 1 as id",
    "was_a_table": "{{ config(materialized='view') }} select 1 as id",
    "was_a_view": "select 1 as id -- A comment may end a model.",
}
PYTHON = """
def model(dbt, session):
    dbt.config(post_hook="insert into in_python values (2)", indexes=[{"columns": ["id"]}])
    return session.sql("select 1 as id")
"""


def test_contracts_hooks_and_changes_of_kind(tmp_path):
    shutil.copytree(PROJECT_DIR / "macros/materializations", tmp_path / "macros")
    shutil.copy(PROJECT_DIR / "profiles.yml", tmp_path)
    for folder in ("models", "target"):
        (tmp_path / folder).mkdir()
    for name, sql in (CONTRACTS | OTHERS).items():
        (tmp_path / f"models/{name}.sql").write_text(sql)
    (tmp_path / "models/in_python.py").write_text(PYTHON)
    contract = {"config": {"contract": {"enforced": True}}, "columns": COLUMNS}
    files = {
        "models/_models.yml": {"models": [{"name": name, **contract} for name in CONTRACTS]},
        "dbt_project.yml": {
            "name": "trial",
            "profile": "cohortspan",
            "flags": {"send_anonymous_usage_stats": False},
            "models": {"+materialized": "table"},
        },
    }
    for name, document in files.items():
        (tmp_path / name).write_text(yaml.safe_dump(document))
    database = tmp_path / "target/working.duckdb"
    with duckdb.connect(database) as connection:
        connection.execute(
            "create table was_a_table as select 0; create view was_a_view as select 0"
        )

    subprocess.run([sys.executable, "-m", "dbt.cli.main", "run"], cwd=tmp_path, check=False)

    results = json.loads((tmp_path / "target/run_results.json").read_text())["results"]
    failed = {r["unique_id"]: r["message"] for r in results if r["status"] != "success"}
    assert set(failed) == {"model.trial.wrong_type", "model.trial.extra_column"}
    assert all("enforced contract" in message for message in failed.values())
    with duckdb.connect(database) as connection:
        expected = {"kept": [(65, "male")], "reordered": [(65, "male")], "hooked": [(1,), (2,)]}
        for name, rows in (expected | {"was_a_table": [(1,)], "was_a_view": [(1,)]}).items():
            assert connection.sql(f"from {name}").fetchall() == rows
        assert connection.sql("from in_python").fetchall() == [(1,), (2,)]
        assert connection.sql("select table_name from duckdb_indexes()").fetchall() == [
            ("in_python",)
        ]
        views = connection.sql("select view_name from duckdb_views() where not internal")
        assert views.fetchall() == [("was_a_table",)]
