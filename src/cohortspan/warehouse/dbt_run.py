"""Run dbt on the working database, and explain a failure in one message."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, Self

import duckdb

from cohortspan.config.project import PROJECT_DIR
from cohortspan.errors import CohortspanError, InputError
from cohortspan.runtime.cache import FOLDER_VARIABLE, SHARED_VARIABLE, forget_least_used
from cohortspan.runtime.threads import ONE_THREAD
from cohortspan.warehouse.durable import read_json, write_json
from cohortspan.warehouse.layout import PROJECTIONS_VARIABLE, Layout
from cohortspan.warehouse.progress import follow_progress

# What is built without the papers' analyses. No check on the inputs is left out.
_CORE = ("+group:core", "+test_type:singular")


class Built(NamedTuple):
    models: list[str]
    tests: dict[str, int]
    """The rows that each test found. Only a test that merely warns can have found any."""


class Dbt:
    """One run of dbt. It starts at once, so that it parses the project while files are read."""

    def __init__(self, layout: Layout, code_hash: str, paper_analyses: bool = True) -> None:
        self.layout, self._paper_analyses = layout, paper_analyses
        _clear_what_other_code_left(layout, code_hash)
        self._kept = layout.dbt_target / "kept" / code_hash[:16]
        inherited = {name: value for name, value in os.environ.items() if name[:4] != "DBT_"}
        own = {
            # A relative path keeps the warehouse's name, quotes and all, from dbt's templates.
            "COHORTSPAN_WORKING_DATABASE": layout.working_database.name,
            "COHORTSPAN_CODE_HASH": code_hash,
            FOLDER_VARIABLE: str(self._kept),
            SHARED_VARIABLE: str(layout.scratch),
            PROJECTIONS_VARIABLE: str(layout.projections.absolute()),
        }
        self._process = subprocess.Popen(
            [
                *(sys.executable, "-P", "-m", "cohortspan.warehouse.dbt_process", str(os.getpid())),
                *(layout.dbt_target.absolute(), layout.dbt_log.absolute()),
                *("--project-dir", PROJECT_DIR, "--profiles-dir", PROJECT_DIR),
                *(() if paper_analyses else ("--vars", "paper_analyses: false")),
            ],
            cwd=layout.work,
            env=inherited | own | ONE_THREAD,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(BrokenPipeError), self._process:
            self._process.kill()

    def build_models(self, selectors: list[str] | None, say: Callable[[str], None]) -> Built:
        """Build and test the selected nodes, or all of them."""
        arguments = ["build"]
        if not self._paper_analyses:
            selectors = [f"{one},{core}" for one in selectors or ["fqn:*"] for core in _CORE]
        if selectors:
            arguments += ["--select", *selectors]
        results, output = self._invoke(arguments, "run_results.json", say)
        if self._process.returncode or not results:
            raise _explain(self.layout, results, output)
        forget_least_used(self._kept)
        named = [
            (*result["unique_id"].split(".")[:3], result["failures"])
            for result in results
            if result["message"] != "REUSED"
        ]
        return Built(
            models=sorted(name for kind, _, name, _ in named if kind == "model"),
            tests={name: found or 0 for kind, _, name, found in named if kind == "test"},
        )

    def source_freshness(self) -> list[dict[str, Any]]:
        """The results of `dbt source freshness`, one for each source that has a limit."""
        results, output = self._invoke(["source", "freshness"], "sources.json", lambda _: None)
        if not results or any("criteria" not in result for result in results):
            raise _failure(self.layout, output)
        return results

    def _invoke(
        self, arguments: list[str], artifact: str, say: Callable[[str], None]
    ) -> tuple[list[Any], str]:
        """The results in the artifact that dbt wrote, and its last words."""
        process, target = self._process, self.layout.dbt_target
        (target / artifact).unlink(missing_ok=True)
        # If it has died already, its output says why.
        with suppress(BrokenPipeError):
            print(json.dumps([arguments, artifact]), file=process.stdin, flush=True)
        output = "".join(follow_progress(process.stdout or (), say)[-20:]).strip()
        if process.wait() < 0:
            output = f"It was killed by signal {-process.returncode}, perhaps for lack of memory."
        return (read_json(target / artifact) or {}).get("results", []), output


def _clear_what_other_code_left(layout: Layout, code_hash: str) -> None:
    # dbt's saved parse holds the project's path.
    own, marker = [code_hash, str(PROJECT_DIR)], layout.dbt_target / "code.json"
    if read_json(marker) != own:
        shutil.rmtree(layout.dbt_target, ignore_errors=True)
        layout.dbt_target.mkdir(exist_ok=True)
        write_json(marker, own)


def _explain(layout: Layout, results: list[Any], output: str) -> CohortspanError:
    # dbt's threads finish in any order, and the same input should get the same message.
    failures = sorted(
        (result for result in results if result["status"] in ("error", "fail")),
        key=lambda result: result["unique_id"],
    )
    for failure in failures:
        if failure["status"] == "fail" and ".bad_input_" in failure["unique_id"]:
            return InputError(_bad_input_message(layout, failure["compiled_code"]))
    for failure in failures:
        # A study refuses inputs or settings by raising InputError with this prefix.
        if refusal := re.search(r"Cannot proceed: (.*)", failure["message"] or ""):
            return InputError(refusal[1])
    cause = f"{failures[0]['unique_id']}: {failures[0]['message']}" if failures else output
    if "Out of Memory" in cause:
        cause += "\nGive DuckDB more than its 1 GB, as with COHORTSPAN_DUCKDB_MEMORY=4GB."
    return _failure(layout, cause)


def _failure(layout: Layout, cause: str) -> CohortspanError:
    return CohortspanError(
        f"dbt failed, and nothing was published. {cause}\nIts log is {layout.dbt_log}."
    )


def _bad_input_message(layout: Layout, test_sql: str) -> str:
    """A `bad_input_*` test returns `source_id`, `other_source_id` and `message`."""
    with duckdb.connect(layout.working_database, read_only=True) as connection:
        files = dict(
            connection.sql(
                "select source_id, arg_max(file, row_count) from raw.build_sources group by all"
            ).fetchall()
        )
        # SQL makes a whole message null if any of its parts is.
        fallback = "'the files contradict each other or are incomplete. Download them again.'"
        found = connection.sql(test_sql).select(
            f"source_id, other_source_id, coalesce(message, {fallback})"
        )
        *source_ids, message = found.order("all").limit(1).fetchall()[0]
    named = " and ".join(files[key] for key in dict.fromkeys(source_ids) if key)
    return f"{named}: {message}" if named else message
