"""Turn the working database's marts into a numbered release, and make a release current."""

from __future__ import annotations

import json
import shutil
from pathlib import Path
from typing import Any

import duckdb

from cohortspan.warehouse.layout import (
    DATABASE_NAME,
    Layout,
    flush_to_disk,
    replace_durably,
    write_json,
)


def literal(text: str | Path) -> str:
    """A quoted SQL string, for the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"


def publish(
    layout: Layout, record: dict[str, Any], manifest: dict[str, Any], test_results: dict[str, str]
) -> None:
    """Write the release in the scratch folder, and give it its number only when it is whole."""
    draft = layout.scratch / "release"
    (draft / "parquet").mkdir(parents=True)
    marts = [node for node in manifest["nodes"].values() if _is_mart(node)]
    # Version 1.0's storage format lets older BI drivers open the file.
    config: dict[str, Any] = {"storage_compatibility_version": "v1.0.0"}
    with duckdb.connect(draft / DATABASE_NAME, config=config) as release:
        release.execute(f"attach {literal(layout.working_database)} as working (read_only)")
        release.execute("begin; create schema marts")
        keys = _keys(manifest)
        for mart in marts:
            _copy_mart(release, mart, keys[mart["unique_id"]])
        _record_build(release, record, test_results)
        release.commit()
        for mart in marts:
            parquet = draft / "parquet" / f"{mart['name']}.parquet"
            release.execute(f"copy marts.{mart['name']} to {literal(parquet)} (compression zstd)")
    for path in [draft / DATABASE_NAME, *(draft / "parquet").iterdir()]:
        flush_to_disk(path)
    mart_keys = {mart["name"]: keys[mart["unique_id"]] for mart in marts}
    write_json(draft / "release.json", record | {"keys": dict(sorted(mart_keys.items()))})
    layout.releases.mkdir(exist_ok=True)
    draft.rename(layout.release(record["release"]))


def make_current(layout: Layout, number: int) -> None:
    """Swap the current file in one step. Readers that hold the old one keep seeing all of it."""
    # A copy, not a link: a tool that opens the current file for writing must not alter a release.
    partial = layout.scratch / DATABASE_NAME
    shutil.copyfile(layout.release(number) / DATABASE_NAME, partial)
    layout.current_file.with_suffix(".duckdb.wal").unlink(missing_ok=True)
    replace_durably(partial, layout.current_file)
    write_json(layout.pointer, {"release": number, "newest": layout.release_numbers()[-1]})


def _is_mart(node: dict[str, Any]) -> bool:
    return node["resource_type"] == "model" and node["schema"] == "marts"


def _keys(manifest: dict[str, Any]) -> dict[str, list[str]]:
    return {
        node["attached_node"]: node["test_metadata"]["kwargs"]["columns"]
        for node in manifest["nodes"].values()
        if node.get("test_metadata", {}).get("name") == "unique_key"
    }


def _copy_mart(release: duckdb.DuckDBPyConnection, mart: dict[str, Any], key: list[str]) -> None:
    table = f"marts.{mart['name']}"
    release.execute(f"create table {table} as from working.{table} order by {', '.join(key)}")
    release.execute(f"comment on table {table} is {literal(mart['description'].strip())}")
    for name, column in mart["columns"].items():
        comment = literal(column["description"].strip())
        release.execute(f'comment on column {table}."{name}" is {comment}')


def _record_build(
    release: duckdb.DuckDBPyConnection, record: dict[str, Any], test_results: dict[str, str]
) -> None:
    """Add what is known only once dbt has finished."""
    facts = ("release", "built_at", "format_version", "code_version", "code_hash")
    release.execute(
        "insert into marts.release values (?, ?, ?, ?, ?, ?)",
        [*(record[name] for name in facts), json.dumps(record["settings"])],
    )
    release.execute(
        "insert into marts.data_quality (stage, subject, check_name, status, affected_count) "
        "select 'test', 'dbt', unnest(?), unnest(?), 0",
        [
            sorted(test_results),
            ["passed" if test_results[n] == "pass" else "flagged" for n in sorted(test_results)],
        ],
    )
