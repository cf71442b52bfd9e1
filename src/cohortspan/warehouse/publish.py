"""Turn the working database's marts into a numbered release."""

from __future__ import annotations

import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import duckdb

from cohortspan.warehouse.declared_marts import FILE_NAME, DeclaredMart
from cohortspan.warehouse.durable import flush_to_disk, read_json, write_json
from cohortspan.warehouse.layout import DATABASE_NAME, Layout
from cohortspan.warehouse.release import DUCKDB_CONFIG, Release, quoted_name

# Version 1.0's storage format lets older BI drivers open the file. DuckDB's own threads would
# take a fifth more CPU time, so each mart has one.
_RELEASE_CONFIG = DUCKDB_CONFIG | {"storage_compatibility_version": "v1.0.0", "threads": 1}
_MARTS_AT_ONCE = 2
# Labels fit in a dictionary of this size, and the search for one among figures ends soon.
_PARQUET_OPTIONS = "format parquet, compression zstd, dictionary_size_limit 2000"


def publish(layout: Layout, record: dict[str, Any], test_results: dict[str, int]) -> None:
    """Write the release in the scratch folder, and give it its number only when it is whole."""
    draft = layout.scratch / "release"
    (draft / "parquet").mkdir(parents=True)
    marts: dict[str, DeclaredMart] = read_json(layout.dbt_target / FILE_NAME)
    with duckdb.connect(draft / DATABASE_NAME, config=_RELEASE_CONFIG) as release:
        release.execute(f"attach {_literal(layout.working_database)} as working (read_only)")
        release.execute("create schema marts")
        # What is known only once dbt has finished.
        finish = {
            "release": partial(_record_build, record=record),
            "data_quality": partial(_record_tests, test_results=test_results),
            "release_headlines": partial(_extend_headlines, record=record, layout=layout),
        }

        def write(name: str) -> None:
            with release.cursor() as cursor:
                cursor.begin()
                _copy_mart(cursor, name, marts[name])
                if name in finish:
                    finish[name](cursor)
                cursor.commit()
                file = _literal(draft / "parquet" / f"{name}.parquet")
                cursor.execute(f"copy marts.{quoted_name(name)} to {file} ({_PARQUET_OPTIONS})")

        # The longest marts are among the widest, and no core should be left with one at the end.
        widest_first = sorted(marts, key=lambda name: -len(marts[name]["types"]))
        with ThreadPoolExecutor(_MARTS_AT_ONCE) as pool:
            list(pool.map(write, widest_first))
        # Closing would also move the log into the file, but would keep quiet about a full disk.
        release.execute("checkpoint")
    for path in [draft / DATABASE_NAME, *(draft / "parquet").iterdir()]:
        flush_to_disk(path)
    keys = {name: marts[name]["key"] for name in sorted(marts)}
    write_json(draft / "release.json", record | {"keys": keys})
    layout.releases.mkdir(exist_ok=True)
    draft.rename(layout.release(record["release"]))


def _literal(text: str | Path) -> str:
    """A quoted SQL string, for the statements that take no parameters."""
    return str(duckdb.ConstantExpression(str(text)))


def _copy_mart(release: duckdb.DuckDBPyConnection, name: str, mart: DeclaredMart) -> None:
    table = f"marts.{quoted_name(name)}"
    try:
        rows = release.sql(f"from working.{table}")
    except duckdb.CatalogException:
        if mart["group"] != "papers":
            raise
        # It was left out of the build. Empty, it still answers the queries that name it.
        nulls = (f"null::{kind} as {quoted_name(column)}" for column, kind in mart["types"].items())
        rows = release.sql(f"select {', '.join(nulls)} where false")
    order = ", ".join(map(quoted_name, mart["key"])) or "all"
    release.execute(f"create table {table} as from ({rows.sql_query()}) order by {order}")
    release.execute(f"comment on table {table} is {_literal(mart['description'])}")
    for column in rows.columns:
        comment = _literal(mart["comments"].get(column, ""))
        release.execute(f"comment on column {table}.{quoted_name(column)} is {comment}")


def _record_build(release: duckdb.DuckDBPyConnection, record: dict[str, Any]) -> None:
    facts = ("release", "built_at", "format_version", "code_version", "code_hash")
    release.execute(
        "insert into marts.release values (?, ?, ?, ?, ?, ?)",
        [*(record[name] for name in facts), json.dumps(record["settings"])],
    )


def _record_tests(release: duckdb.DuckDBPyConnection, test_results: dict[str, int]) -> None:
    release.execute(
        "insert into marts.data_quality (stage, subject, check_name, status, affected_count) "
        "select 'test', 'dbt', name, if(found > 0, 'flagged', 'passed'), found "
        "from (select unnest(?) as name, unnest(?) as found) order by name",
        [list(test_results), list(test_results.values())],
    )


def _extend_headlines(
    release: duckdb.DuckDBPyConnection, record: dict[str, Any], layout: Layout
) -> None:
    """Each release carries all earlier ones' headlines forward, so pruning loses none."""
    release.execute(
        "update marts.release_headlines set release = ?, built_at = ?",
        [record["release"], record["built_at"]],
    )
    if newest := layout.newest_number():
        with Release(layout, newest).connect() as earlier:
            release.register("earlier", earlier.sql("from release_headlines").to_arrow_table())
        release.execute("insert into marts.release_headlines by name from earlier")
