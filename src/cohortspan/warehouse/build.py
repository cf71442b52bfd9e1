"""A build from start to finish: land, check, model, publish."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from cohortspan.errors import CohortspanError
from cohortspan.warehouse.current import finish_swap, make_current
from cohortspan.warehouse.durable import read_json
from cohortspan.warehouse.fingerprints import fingerprint, hash_code, hash_inputs
from cohortspan.warehouse.layout import FORMAT_VERSION, Layout
from cohortspan.warehouse.lock import exclusive
from cohortspan.warehouse.notices import Notice, notices_of
from cohortspan.warehouse.release import Release
from cohortspan.warehouse.request import Plan, Request, resolve
from cohortspan.warehouse.runs import Run
from cohortspan.warehouse.vanished import (
    holds_any,
    require_folders_in_use,
    require_sources_replaced,
)

if TYPE_CHECKING:
    from cohortspan.warehouse.dbt_run import Dbt
    from cohortspan.warehouse.landing import Source

_RECORDED = ("file", "sha256", "source_id", "format", "producer", "vintage", "terms", "covers")


def build(layout: Layout, request: Request, run: Run) -> None:
    """Publish a new release, unless the newest one was built from the same inputs."""
    with exclusive(layout, request.wait_seconds):
        # Read before a killed build's swap is finished, so that its changes are still told.
        replaced = (read_json(layout.pointer) or {}).get("release")
        resumed = finish_swap(layout)
        newest = layout.newest_record()
        plan = resolve(request, newest, layout)
        if plan.ignored_config:
            run.say(f"Warning: {plan.ignored_config} is not used. Name it with --config to use it.")
        inputs, code = hash_inputs(plan.folders, layout), hash_code()
        identity = fingerprint([code, plan.remembered(), inputs])
        if identity == newest.get("fingerprint"):
            if layout.current_number() != newest["release"]:
                run.status = "rolled_back"
            else:
                run.status = "published" if resumed else "unchanged"
                run.notices = _notices(layout, replaced, run) if resumed else []
            return

        guarded = newest and not request.allow_missing
        current = layout.record(layout.current_number()) if guarded else {}
        require_folders_in_use(current, plan.folders, inputs)
        record = {
            "release": layout.newest_number() + 1,
            "format_version": FORMAT_VERSION,
            "code_version": version("cohortspan"),
            "code_hash": code,
            "fingerprint": identity,
            **plan.remembered(),
        }
        _Draft(layout, plan, inputs, record, current).publish(run)
        run.begin("Making it the current release")
        make_current(layout, record["release"])
        run.status = "published"
        run.notices = _notices(layout, replaced, run)


def _notices(layout: Layout, replaced: int | None, run: Run) -> list[Notice]:
    release = Release(layout)
    if replaced == release.number:
        replaced = max((n for n in layout.release_numbers() if n < replaced), default=None)
    try:
        return notices_of(release, Release(layout, replaced) if replaced else None)
    except CohortspanError as error:
        # The new release is out, and a damaged old one must not make the build look failed.
        run.say(f"Warning: changes since release {replaced} cannot be listed. {error}")
        return notices_of(release)


def land_only(layout: Layout, request: Request) -> list[Source]:
    """Read and check the files, and load the raw schema, without modelling or publishing."""
    with exclusive(layout, request.wait_seconds), ThreadPoolExecutor(1) as background:
        plan = resolve(request, layout.newest_record(), layout)
        # The files are hashed while the libraries load.
        inputs = background.submit(hash_inputs, plan.folders, layout)
        from cohortspan.warehouse.landing import land
        from cohortspan.warehouse.working import WorkingDatabase

        sources = land(inputs.result(), layout).sources
        WorkingDatabase(layout, hash_code()).load(sources, plan.settings)
        return sources


@dataclass(frozen=True)
class _Draft:
    """A release that is yet to be built."""

    layout: Layout
    plan: Plan
    inputs: dict[str, str]
    record: dict[str, Any]
    current: dict[str, Any]
    """The release whose sources must not have vanished, if any."""

    def publish(self, run: Run) -> None:
        import duckdb

        from cohortspan.warehouse.dbt_run import Dbt

        if self.plan.config:
            run.say(f"Settings come from {self.plan.config}.")
        for folder in self.plan.folders:
            if not holds_any(folder, self.inputs):
                run.say(f"Warning: {folder} holds no data files.")
        papers = self.plan.settings.paper_analyses
        try:
            with Dbt(self.layout, self.record["code_hash"], papers) as dbt:
                self._build(run, dbt)
        except (duckdb.OperationalError, duckdb.FatalException) as error:
            raise CohortspanError(f"DuckDB failed, and nothing was published. {error}") from error

    def _build(self, run: Run, dbt: Dbt) -> None:
        # These load pandas and Arrow, which a refresh with nothing to do should not wait for.
        from cohortspan.runtime.memory import release_freed_memory
        from cohortspan.warehouse.landing import land, missing_variables
        from cohortspan.warehouse.publish import publish
        from cohortspan.warehouse.working import WorkingDatabase

        run.begin("Reading and checking the files" if self.inputs else "Using the starter tables")
        landing = land(self.inputs, self.layout)
        run.files_read = landing.files_read
        for warning in missing_variables(landing.sources):
            run.say(warning)
        described = [{name: getattr(s, name) for name in _RECORDED} for s in landing.sources]
        require_sources_replaced(self.current, described)

        run.begin("Loading the raw tables")
        working = WorkingDatabase(self.layout, self.record["code_hash"])
        selectors = working.load(landing.sources, self.plan.settings)

        if selectors != []:
            run.begin("Building and testing the models")
            release_freed_memory()
            built = dbt.build_models(selectors, run.say)
            working.mark_built(built.tests)
            run.models_built = built.models

        run.begin(f"Writing release {self.record['release']}")
        built_at = datetime.now(UTC).strftime("%Y-%m-%d %H:%M:%S")
        record = self.record | {"built_at": built_at, "sources": described}
        publish(self.layout, record, working.test_results)
