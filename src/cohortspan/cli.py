"""The `cohortspan` command. Each handler imports what it needs, so that start-up stays quick."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from cohortspan.errors import CohortspanError
from cohortspan.warehouse.layout import Layout

if TYPE_CHECKING:
    from cohortspan.warehouse.request import Request

Handler = Callable[[Layout, argparse.Namespace], None]


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        options.handler(Layout(options.warehouse.resolve()), options)
    except CohortspanError as error:
        print(f"cohortspan: {error}", file=sys.stderr)
        return error.exit_status
    except BrokenPipeError:
        return 1
    except OSError as error:
        print(f"cohortspan: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("cohortspan: interrupted.", file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cohortspan",
        description="Forecast life expectancy and healthy years from cohort smoking and obesity.",
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(name: str, handler: Handler, summary: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.set_defaults(handler=handler)
        command.add_argument(
            "--warehouse",
            type=Path,
            default=Path("warehouse"),
            metavar="DIR",
            help="the warehouse's folder (default: ./warehouse)",
        )
        return command

    _add_inputs(add("build", _build, "build or refresh the warehouse, and publish a release"))
    _add_inputs(add("land", _land, "read and check the data files, without modelling"))

    query = add("query", _query, "run SQL on the current release")
    query.add_argument("sql", metavar="SQL")
    query.add_argument("--format", choices=("table", "csv", "json"), default="table")
    return parser


def _add_inputs(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--data",
        type=Path,
        action="append",
        default=[],
        metavar="DIR",
        help="a folder of data files, searched recursively; repeat it to name them all "
        "(default: the last release's folders)",
    )
    command.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a setting, and remember it; NAME= forgets it",
    )
    command.add_argument(
        "--config", type=Path, metavar="FILE", help="a settings file (default: cohortspan.toml)"
    )
    command.add_argument(
        "--allow-missing",
        action="store_true",
        help="go on although something that the last release used has vanished",
    )


def _request(options: argparse.Namespace) -> Request:
    from cohortspan.warehouse.request import Request

    return Request(options.data, options.set, options.config, options.allow_missing)


def _announce(stage: str) -> None:
    print(f"{stage} ...", file=sys.stderr, flush=True)


def _build(layout: Layout, options: argparse.Namespace) -> None:
    from cohortspan.warehouse.build import build
    from cohortspan.warehouse.query import write_headline

    outcome = build(layout, _request(options), _announce)
    if outcome.is_new:
        write_headline(layout, sys.stdout)
    else:
        print("Nothing has changed.")
    print(f"Release {outcome.release} is current: {layout.current_file}")


def _land(layout: Layout, options: argparse.Namespace) -> None:
    from cohortspan.warehouse.build import land_only
    from cohortspan.warehouse.query import format_table

    rows = [
        (source.file, source.format, sum(source.row_counts.values()), source.unused_because)
        for source in land_only(layout, _request(options))
    ]
    print(format_table(["file", "format", "rows", "not used because"], rows))


def _query(layout: Layout, options: argparse.Namespace) -> None:
    from cohortspan.warehouse.query import write_query

    write_query(layout, options.sql, options.format, sys.stdout)
