"""One function per command. Each imports what it needs, so that start-up stays quick."""

from __future__ import annotations

import sys
import warnings
from argparse import Namespace
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cohortspan.errors import CohortspanError, InputError
from cohortspan.warehouse import current
from cohortspan.warehouse.layout import Layout
from cohortspan.warehouse.query import format_json, format_records, format_table, write_query
from cohortspan.warehouse.release import Release
from cohortspan.warehouse.terms import terms_warning

if TYPE_CHECKING:
    from cohortspan.warehouse.request import Request


def say(message: str) -> None:
    """Progress and errors go to stderr, so that stdout holds only the result."""
    print(message, file=sys.stderr, flush=True)


def build(layout: Layout, options: Namespace) -> None:
    from cohortspan.warehouse.build import build as build_release
    from cohortspan.warehouse.runs import Run
    from cohortspan.warehouse.summary import format_summary

    run = Run(layout, say)
    try:
        with run.logged():
            build_release(layout, _request(options), run)
    finally:
        if options.format == "json":
            print(format_json(run.summary))
    if options.format == "json":
        return
    if run.status == "published":
        print(format_summary(Release(layout), run.notices), end="\n\n")
    else:
        print("Nothing has changed.")
    if run.status == "rolled_back":
        newest = layout.newest_number()
        print(f"Release {newest} was rolled back. `cohortspan rollback {newest}` restores it.")
    _print_current(layout)


def land(layout: Layout, options: Namespace) -> None:
    from cohortspan.warehouse.build import land_only

    rows = [
        (source.file, source.format, sum(source.row_counts.values()), source.unused_because)
        for source in land_only(layout, _request(options))
    ]
    print(format_table(["file", "format", "rows", "not used because"], rows))


def query(layout: Layout, options: Namespace) -> None:
    write_query(Release(layout, options.release), options.sql, options.format, sys.stdout)


def report(layout: Layout, options: Namespace) -> None:
    from cohortspan.report.document import write_report

    release = Release(layout, options.release)
    path = _output_file(options.output or layout.root / "report.html", ".html")
    write_report(release, path)
    print(f"The report on release {release.number} is in {path}.")


def scenario(layout: Layout, options: Namespace) -> None:
    from cohortspan.config.settings import read_config
    from cohortspan.runtime.memory import reuse_freed_memory
    from cohortspan.warehouse.effects_table import format_effects, shown_years
    from cohortspan.warehouse.what_if import scenario_effects

    reuse_freed_memory()
    if not options.file.is_file():
        raise InputError(f"{options.file}: there is no such file. Name a TOML file of scenarios.")
    definition, release = read_config(options.file), Release(layout, options.release)
    years = options.year or shown_years(release)
    with warnings.catch_warnings(record=True) as cautions:
        effects = scenario_effects(
            release, definition, options.population, years, str(options.file)
        )
    for caution in cautions:
        say(f"Note: {caution.message}")
    shown = effects[effects.age.isin([0, options.age])]
    if options.format == "table":
        print(format_effects(shown, options.age))
    elif options.format == "csv":
        shown.to_csv(sys.stdout, index=False, lineterminator="\n")
    else:
        print(format_json(shown.to_dict("records")))


def releases(layout: Layout, options: Namespace) -> None:
    number = layout.current_number()
    listed = [
        {name: record[name] for name in ("release", "built_at", "code_version")}
        | {"sources": len(record["sources"]), "is_current": record["release"] == number}
        for record in map(layout.record, layout.release_numbers())
    ]
    _print_records(listed, options, "No releases.")


def compare(layout: Layout, options: Namespace) -> None:
    from cohortspan.warehouse.compare import compare_releases
    from cohortspan.warehouse.comparison_text import format_comparison

    after, before = Release(layout, options.after), options.before
    if before is None:
        before = current.previous_number(layout, after.number)
    comparison = compare_releases(Release(layout, before), after)
    as_json = options.format == "json"
    print(format_json(asdict(comparison)) if as_json else format_comparison(comparison))


def rollback(layout: Layout, options: Namespace) -> None:
    record = layout.record(current.roll_back(layout, options.release))
    newest = layout.newest_record()
    _print_current(layout)
    if any(record[name] != newest[name] for name in ("data", "settings")):
        print(
            f"Builds still start from the folders and settings of release {newest['release']}. "
            "Change them with --data and --set."
        )


def prune(layout: Layout, options: Namespace) -> None:
    pruned = ", ".join(map(str, current.prune(layout, options.keep)))
    print(f"Deleted releases: {pruned or 'none'}.")


def freshness(layout: Layout, options: Namespace) -> None:
    from cohortspan.warehouse.freshness import check_freshness

    sources = check_freshness(layout)
    _print_records(sources, options, "No source that gets new years is loaded.")
    if overdue := [source["source"] for source in sources if source["status"] == "overdue"]:
        raise CohortspanError(f"Overdue: {', '.join(overdue)}. Try `cohortspan fetch`.")


def fetch(layout: Layout, options: Namespace) -> None:
    from cohortspan.fetch.download import Patience
    from cohortspan.fetch.run import fetch_sources, source_of

    known = [Path(folder) for folder in layout.newest_record().get("data", [])]
    folder = options.data or _download_folder(known)
    fetched = fetch_sources(
        folder,
        options.sources,
        options.population or ["USA"],
        Patience(options.timeout, options.retries),
        say,
        options.resubmit,
    )
    if options.format == "json":
        print(format_json([asdict(file) for file in fetched]))
    else:
        for file in (file for file in fetched if file.status != "unchanged"):
            print(f"{file.status}: {file.file}")
        counts = Counter[str](file.status for file in fetched)
        print(", ".join(f"{counts[s]} {s}" for s in ("new", "updated", "unchanged", "failed")))
    if not any(folder.resolve().is_relative_to(other.resolve()) for other in known):
        say(f"The warehouse does not read {folder} yet. Name it with `cohortspan build --data`.")
    failures = []
    for file in (file for file in fetched if file.status == "failed"):
        if source_of(file, folder) in options.optional:
            say(f"Warning: {file.detail}")
        else:
            failures.append(file.detail or "")
    if failures:
        raise CohortspanError("\n".join(["Some downloads failed.", *failures]))


def export(layout: Layout, options: Namespace) -> None:
    if options.mart and not options.excel:
        raise InputError("--mart goes only with --excel.")
    if options.schema is not None and options.postgres is None:
        raise InputError("--schema goes only with --postgres.")
    if options.population and not options.paths:
        raise InputError("--population goes only with --paths.")
    release = Release(layout, options.release)
    if options.paths:
        from cohortspan.export.simulated_rates import export_paths

        export_paths(release, _output_file(options.paths, ".parquet"), options.population)
        print(f"The simulated death rates of release {release.number} are in {options.paths}.")
    elif options.excel:
        from cohortspan.export.excel import export_excel

        export_excel(release, _output_file(options.excel, ".xlsx"), options.mart)
        print(f"Release {release.number} is in {options.excel}.")
    elif options.superset:
        from cohortspan.export.superset import export_superset

        database = layout.current_file if options.release is None else release.path
        export_superset(release, database, _output_file(options.superset, ".zip"))
        print(f"Import {options.superset} from Superset's list of dashboards.")
    else:
        from cohortspan.export.postgres import export_postgres

        schema = "marts" if options.schema is None else options.schema
        export_postgres(release, options.postgres, schema)
        print(f"Release {release.number} is in the schema {schema}.")
    if warning := terms_warning(release):
        print(warning)


def _request(options: Namespace) -> Request:
    from cohortspan.warehouse.request import Request

    return Request(options.data, options.set, options.config, options.allow_missing, options.wait)


def _download_folder(folders: list[Path]) -> Path:
    if len(folders) > 1:
        raise InputError("The warehouse has several data folders. Name one with --data.")
    if folders and not folders[0].is_dir():
        raise InputError(f"{folders[0]}: the data folder is missing. Name one with --data.")
    return folders[0] if folders else Path("data")


def _output_file(path: Path, suffix: str) -> Path:
    if path.suffix.lower() != suffix or path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path}: name a {suffix} file in a folder that exists.")
    return path


def _print_current(layout: Layout) -> None:
    print(f"Release {layout.current_number()} is current: {layout.current_file}")


def _print_records(records: list[dict[str, Any]], options: Namespace, if_none: str) -> None:
    if options.format == "json":
        print(format_json(records))
    else:
        print(format_records(records) if records else if_none)
