"""Great Expectations suites, which gate each extract before it reaches the raw schema.

`expectations/<raw table>.yml` lists groups. A group's `query` selects from `extract`, so that a
large file is checked on its distinct values or totals, and its `expectations` run on the result.
A bare name among them stands for that expectation in `expectations/_shared.yml`.
Great Expectations validates pandas frames here because its SQLAlchemy path fails on DuckDB.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import pyarrow.dataset

from cohortspan.config.project import PROJECT_DIR, load_yaml
from cohortspan.errors import CohortspanError, InputError
from cohortspan.warehouse.parquet import scan_sql
from cohortspan.warehouse.release import DUCKDB_CONFIG

_DEFAULT_REMEDY = "Correct the file, or download it again"
_OWN_TABLE_REMEDY = "Correct your table; docs/user-tables.md describes its columns"


@dataclass(frozen=True)
class CheckResult:
    check_name: str
    status: str
    affected_count: int
    detail: str | None


def check_extract(table: str, landed: Path, label: str) -> Iterator[CheckResult]:
    """Run a raw table's suite on one file's rows. A failure above a warning is an InputError."""
    remedy = _OWN_TABLE_REMEDY if table.startswith("user_") else _DEFAULT_REMEDY
    with duckdb.connect(config=DUCKDB_CONFIG) as connection:
        if scan := scan_sql(landed):
            connection.execute(f'create view "extract" as from {scan}')
        else:
            connection.register("extract", pyarrow.dataset.dataset(landed, format="parquet"))
        for group in _suite(table):
            frame = connection.sql(group.get("query", "from extract")).to_arrow_table().to_pandas()
            for expectation, result in _validate(frame, group["expectations"]):
                name = f"{table}.{expectation['name']}"
                if result.success:
                    yield CheckResult(name, "passed", 0, None)
                    continue
                place = _first_place(frame, group.get("place"), expectation, result.result)
                count = result.result.get("unexpected_count") or 1
                detail = f"{expectation['problem']}{place}"
                if expectation.get("severity") != "warning":
                    raise InputError(f"{label}: {detail}. {expectation.get('remedy', remedy)}.")
                yield CheckResult(name, "flagged", count, detail)


@cache
def _suite(table: str) -> list[dict[str, Any]]:
    shared, groups = (
        load_yaml(PROJECT_DIR / "expectations" / f"{name}.yml") for name in ("_shared", table)
    )
    for group in groups:
        group["expectations"] = [
            {"name": item, **shared[item]} if isinstance(item, str) else item
            for item in group["expectations"]
        ]
    return groups


@cache
def _batch_definition() -> Any:
    # Importing Great Expectations takes seconds, so it waits until a file needs checking.
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import great_expectations as gx
    from great_expectations.data_context.types.base import ProgressBarsConfig

    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    asset = context.data_sources.add_pandas("extracts").add_dataframe_asset("extract")
    return asset.add_batch_definition_whole_dataframe("whole")


def _validate(frame: pd.DataFrame, expectations: list[dict[str, Any]]) -> list[tuple[Any, Any]]:
    batch = _batch_definition().get_batch({"dataframe": frame})
    from great_expectations import ExpectationSuite
    from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

    configurations = [
        ExpectationConfiguration(type=item["type"], kwargs=item["kwargs"], meta={"index": index})
        for index, item in enumerate(expectations)
    ]
    suite = ExpectationSuite(name="extract", expectations=configurations)
    results = batch.validate(suite, result_format="SUMMARY").results
    if len(results) != len(expectations) or any(not r.success and not r.result for r in results):
        raise CohortspanError(f"A data check could not run: {results}")
    by_index = {result.expectation_config.meta["index"]: result for result in results}
    return [(item, by_index[index]) for index, item in enumerate(expectations)]


def _first_place(
    frame: pd.DataFrame, place: list[str] | None, expectation: Any, result: dict[str, Any]
) -> str:
    rows = result.get("partial_unexpected_index_list")
    if not rows:
        return f" (found {result['observed_value']})" if "observed_value" in result else ""
    arguments = expectation["kwargs"]
    tested = [arguments[key] for key in ("column", "column_A", "column_B") if key in arguments]
    shown = dict.fromkeys([*(place or []), *tested, *arguments.get("column_list", [])])
    values = ", ".join(f"{name} {_show(frame.at[rows[0], name])}" for name in shown)
    others = result["unexpected_count"] - 1
    return f" at {values}" + (f", and in {others:,} more" if others else "")


def _show(value: Any) -> str:
    if pd.isna(value):
        return "empty"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
