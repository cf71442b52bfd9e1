"""Run `dbt build` on the working database, and explain a failure in one message."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable
from typing import Any

import duckdb
from tqdm import tqdm

from cohortspan.errors import CohortspanError, InputError
from cohortspan.project import PROJECT_DIR
from cohortspan.warehouse.layout import Layout, read_json

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def run_dbt(layout: Layout, selectors: list[str] | None) -> dict[str, str]:
    """Build and test the selected nodes, or all of them. Returns each dbt test's status by name."""
    results_file = layout.work / "target" / "run_results.json"
    results_file.unlink(missing_ok=True)
    command = [
        *(sys.executable, "-P", "-m", "cohortspan.warehouse.dbt_process", "build"),
        *("--project-dir", str(PROJECT_DIR), "--profiles-dir", str(PROJECT_DIR)),
        *("--target-path", str(layout.work / "target"), "--log-path", str(layout.work / "logs")),
        *("--log-level", "none", "--log-level-file", "info", "--no-use-colors"),
        *(("--select", *selectors) if selectors else ()),
    ]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    # A relative path keeps the warehouse's name, quotes and all, away from dbt's templates.
    environment["COHORTSPAN_WORKING_DATABASE"] = layout.working_database.name
    with subprocess.Popen(
        command,
        cwd=layout.work,
        env=environment | _ONE_THREAD,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        other_output = _follow_progress(process.stdout or ())
        process.wait()
    results = (read_json(results_file) or {}).get("results", [])
    if process.returncode:
        raise _explain(layout, results, other_output)
    tests = [result for result in results if result["unique_id"].startswith("test.")]
    return {result["unique_id"].split(".")[2]: result["status"] for result in tests}


def read_manifest(layout: Layout) -> dict[str, Any]:
    return read_json(layout.work / "target" / "manifest.json")


def _follow_progress(lines: Iterable[str]) -> list[str]:
    other_output = []
    with tqdm(desc="Modelling", unit="step", disable=None, leave=False) as progress:
        for line in lines:
            if not line.startswith('{"node"'):
                other_output.append(line)
                continue
            step = json.loads(line)
            progress.total = max(progress.total or 0, step["total"])
            if step["done"]:
                progress.update()
            else:
                progress.set_postfix_str(step["node"][:40])
    return other_output


def _explain(layout: Layout, results: list[Any], other_output: list[str]) -> CohortspanError:
    failures = [result for result in results if result["status"] in ("error", "fail")]
    for failure in failures:
        if failure["status"] == "fail" and ".bad_input_" in failure["unique_id"]:
            return InputError(_bad_input_message(layout, failure["compiled_code"]))
        # A study refuses inputs or settings by raising InputError with this prefix.
        if refusal := re.search(r"Cannot proceed: (.*)", failure["message"] or ""):
            return InputError(refusal[1])
    cause = "".join(other_output[-20:]).strip()
    if failures:
        cause = f"{failures[0]['unique_id']}: {failures[0]['message']}"
    log = layout.work / "logs" / "dbt.log"
    return CohortspanError(f"dbt failed, and nothing was published. {cause}\nIts log is {log}.")


def _bad_input_message(layout: Layout, test_sql: str) -> str:
    """A `bad_input_*` test returns `source_id`, `other_source_id` and `message`."""
    with duckdb.connect(layout.working_database, read_only=True) as connection:
        files = dict(
            connection.sql(
                "select source_id, arg_max(file, row_count) from raw.build_sources group by all"
            ).fetchall()
        )
        found = connection.sql(test_sql).select("source_id, other_source_id, message")
        *source_ids, message = found.order("all").limit(1).fetchall()[0]
    named = " and ".join(files[key] for key in dict.fromkeys(source_ids) if key)
    return f"{named}: {message}" if named else message
