"""A build from start to finish: land, check, model, publish."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from cohortspan.errors import CohortspanError, InputError
from cohortspan.warehouse.fingerprints import fingerprint, hash_code, hash_inputs
from cohortspan.warehouse.layout import FORMAT_VERSION, Layout, read_json
from cohortspan.warehouse.publish import make_current, publish
from cohortspan.warehouse.request import Plan, Request, resolve

if TYPE_CHECKING:
    from cohortspan.warehouse.landing import Source

Announce = Callable[[str], None]


@dataclass(frozen=True)
class Outcome:
    release: int
    is_new: bool


@contextmanager
def exclusive(layout: Layout) -> Iterator[None]:
    """Hold the warehouse's lock, with an empty scratch folder. The lock dies with its process."""
    try:
        layout.work.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError) as error:
        raise InputError(f"{layout.root}: --warehouse must name a folder.") from error
    try:
        held = FileLock(layout.lock).acquire(blocking=False)
    except Timeout as error:
        raise CohortspanError(
            f"{layout.root}: another cohortspan command is changing this warehouse. "
            "Run this one again when it has finished."
        ) from error
    with held:
        shutil.rmtree(layout.scratch, ignore_errors=True)
        layout.scratch.mkdir()
        try:
            yield
        finally:
            shutil.rmtree(layout.scratch, ignore_errors=True)


def build(layout: Layout, request: Request, announce: Announce) -> Outcome:
    """Publish a new release, unless the newest one was built from the same inputs."""
    with exclusive(layout):
        newest, last = _newest_release(layout)
        plan = resolve(request, last, layout)
        inputs, code = hash_inputs(plan.folders, layout), hash_code()
        identity = fingerprint([code, plan.remembered(), inputs])
        if identity == last.get("fingerprint"):
            return _keep_current(layout, newest)

        record = {
            "release": newest + 1,
            "format_version": FORMAT_VERSION,
            "code_version": version("cohortspan"),
            "code_hash": code,
            "fingerprint": identity,
            **plan.remembered(),
        }
        _build_release(
            layout, plan, inputs, record, {} if request.allow_missing else last, announce
        )
        announce("Making it the current release")
        make_current(layout, newest + 1)
        return Outcome(newest + 1, is_new=True)


def land_only(layout: Layout, request: Request) -> list[Source]:
    """Read and check the files, and load the raw schema, without modelling or publishing."""
    from cohortspan.warehouse.landing import land
    from cohortspan.warehouse.working import WorkingDatabase

    with exclusive(layout):
        plan = resolve(request, _newest_release(layout)[1], layout)
        sources = land(hash_inputs(plan.folders, layout), layout)
        WorkingDatabase(layout, hash_code()).load(sources, plan.settings)
        return sources


def _newest_release(layout: Layout) -> tuple[int, dict[str, Any]]:
    numbers = layout.release_numbers()
    return (numbers[-1], layout.record(numbers[-1])) if numbers else (0, {})


def _keep_current(layout: Layout, newest: int) -> Outcome:
    pointer = read_json(layout.pointer) or {}
    # A pointer that has not heard of the newest release was left by a build killed before its swap.
    interrupted = pointer.get("newest") != newest
    number = newest if interrupted else pointer["release"]
    if interrupted or not layout.current_file.exists():
        make_current(layout, number)
    return Outcome(number, is_new=interrupted)


def _build_release(
    layout: Layout,
    plan: Plan,
    inputs: dict[str, str],
    record: dict[str, Any],
    last: dict[str, Any],
    announce: Announce,
) -> None:
    # These load pandas and Arrow, which a refresh with nothing to do should not wait for.
    from cohortspan.warehouse.dbt_run import read_manifest, run_dbt
    from cohortspan.warehouse.landing import land
    from cohortspan.warehouse.working import WorkingDatabase

    announce(f"Reading and checking {len(inputs)} files" if inputs else "Using the starter tables")
    sources = land(inputs, layout)
    _require_nothing_vanished(last, sources)

    announce("Loading the raw tables")
    working = WorkingDatabase(layout, record["code_hash"])
    selectors = working.load(sources, plan.settings)

    announce("Building and testing the models")
    manifest_is_missing = not (layout.work / "target" / "manifest.json").exists()
    if selectors != [] or manifest_is_missing:
        working.mark_built(run_dbt(layout, selectors))

    announce(f"Writing release {record['release']}")
    described = ("file", "sha256", "source_id", "format", "producer", "vintage", "terms", "covers")
    record = record | {
        "built_at": datetime.now(UTC).strftime("%Y-%m-%d %H:%M:%S"),
        "sources": [{name: getattr(source, name) for name in described} for source in sources],
    }
    publish(layout, record, read_manifest(layout), working.test_results)


def _require_nothing_vanished(last: dict[str, Any], sources: Sequence[Source]) -> None:
    covered = {subject for source in sources for subject in source.covers}
    lost = {
        source["file"]: missing
        for source in last.get("sources", [])
        if (missing := sorted(set(source["covers"]) - covered))
    }
    if lost:
        file, subjects = next(iter(lost.items()))
        others = f" The same goes for {len(lost) - 1} more files." if len(lost) > 1 else ""
        raise InputError(
            f"{file}: release {last['release']} took {subjects[0]} from it, and no file supplies "
            f"that now.{others} Restore the data, or go on without it with --allow-missing."
        )
