"""The `cohortspan` command's arguments and exit statuses. `commands` does the work."""

from __future__ import annotations

import argparse
import atexit
import errno
import gc
import math
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from cohortspan.cli import commands
from cohortspan.errors import CohortspanError
from cohortspan.runtime.threads import ONE_THREAD
from cohortspan.warehouse.layout import Layout

Handler = Callable[[Layout, argparse.Namespace], None]


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    # Python's last collection would spend 0.4 s on the libraries' objects.
    atexit.register(gc.freeze)
    if arguments is None:
        # The process is the command's own, and loading libraries makes little garbage.
        gc.set_threshold(100_000)
        os.environ.update(ONE_THREAD | os.environ)
    try:
        options.handler(Layout(options.warehouse.resolve()), options)
        sys.stdout.flush()
    except CohortspanError as error:
        commands.say(f"cohortspan: {error}")
        return error.exit_status
    except BrokenPipeError:
        # The reader, such as `head`, has left. Python would complain again when it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        remedy = ". Make room, and run it again." if error.errno == errno.ENOSPC else ""
        commands.say(f"cohortspan: {error}{remedy}")
        return 1
    except KeyboardInterrupt:
        commands.say("cohortspan: interrupted.")
        return 1
    return 0


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="cohortspan",
        description="Forecast life expectancy and healthy years from cohort smoking and obesity.",
        epilog="Exit status: 0 for success, 2 for bad input or usage, 1 for anything else.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    subparsers = top.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(handler: Handler, summary: str) -> argparse.ArgumentParser:
        command = subparsers.add_parser(
            handler.__name__, help=summary, description=summary, allow_abbrev=False
        )
        command.set_defaults(handler=handler)
        command.add_argument(
            "--warehouse",
            type=_path,
            default=Path("warehouse"),
            metavar="DIR",
            help="the warehouse's folder (default: ./warehouse)",
        )
        return command

    build = add(commands.build, "build or refresh the warehouse, and publish a release")
    _add_inputs(build)
    _add_format(build)

    query = add(commands.query, "run SQL on the current release")
    query.add_argument("sql", metavar="SQL")
    _add_format(query, "csv")
    _add_release(query)

    report = add(commands.report, "write the current release as one HTML file that works offline")
    report.add_argument(
        "--output",
        type=_path,
        metavar="FILE",
        help="an .html file (default: report.html in the warehouse's folder)",
    )
    _add_release(report)

    _add_scenario(
        add(commands.scenario, "answer a what-if from the current release, with no build")
    )
    _add_downloads(add(commands.fetch, "download what is new from the producers"))
    _add_exports(add(commands.export, "copy the results to PostgreSQL, Excel, Parquet or Superset"))
    _add_format(add(commands.releases, "list the releases"))

    compare = add(commands.compare, "show what changed between two releases")
    compare.add_argument("before", type=int, nargs="?", help="(default: the one before AFTER)")
    compare.add_argument("after", type=int, nargs="?", help="(default: the current one)")
    _add_format(compare)

    rollback = add(commands.rollback, "make another release the current one")
    rollback.add_argument("release", type=int, nargs="?", help="(default: the previous one)")

    prune = add(commands.prune, "delete old releases, but never the current one")
    prune.add_argument("--keep", type=int, required=True, metavar="N", help="keep the newest N")

    _add_format(add(commands.freshness, "say which sources are overdue; exit status 1 if any is"))
    _add_inputs(add(commands.land, "read and check the data files, without modelling"))
    return top


def _add_inputs(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--data",
        type=_path,
        action="append",
        default=[],
        metavar="DIR",
        help="a folder of data files, searched recursively; repeat it to name them all "
        "(default: the newest release's folders)",
    )
    command.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a setting, and remember it; NAME= forgets it",
    )
    command.add_argument(
        "--config", type=_path, metavar="FILE", help="a settings file (default: cohortspan.toml)"
    )
    command.add_argument(
        "--allow-missing",
        action="store_true",
        help="go on although something that the current release used has vanished",
    )
    command.add_argument(
        "--wait",
        type=_seconds,
        default=0,
        metavar="SECONDS",
        help="wait this long for another build to finish (default: refuse at once)",
    )


def _add_scenario(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "file", type=_path, metavar="FILE", help="a TOML file of one or more scenarios"
    )
    command.add_argument(
        "--year",
        type=int,
        action="append",
        help="a year to show; repeat it for several (default: one halfway, and the last)",
    )
    command.add_argument(
        "--age",
        type=int,
        choices=range(111),
        default=65,
        metavar="AGE",
        help="the age to show beside birth (default: 65)",
    )
    command.add_argument("--population", metavar="CODE", help="(default: all that it can run on)")
    _add_format(command, "csv")
    _add_release(command)


def _add_downloads(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "sources",
        nargs="*",
        metavar="SOURCE",
        help="nhanes, nhis, linked_mortality, ssa, hmd or ipums (default: all, but the last two "
        "only if HMD_USERNAME and HMD_PASSWORD, or IPUMS_API_KEY, are set)",
    )
    command.add_argument(
        "--data",
        type=_path,
        metavar="DIR",
        help="the folder to download into (default: the warehouse's one data folder, else ./data)",
    )
    command.add_argument(
        "--population",
        action="append",
        metavar="CODE",
        help="an HMD population; repeat it for several (default: USA)",
    )
    command.add_argument(
        "--resubmit",
        action="store_true",
        help="have IPUMS make an expired extract again, with any later years, and wait for it",
    )
    command.add_argument(
        "--optional",
        action="append",
        default=[],
        choices=["nhanes", "nhis", "linked_mortality", "ssa", "hmd", "ipums"],
        metavar="SOURCE",
        help="a source whose failure is only a warning; repeat it for several",
    )
    command.add_argument(
        "--timeout",
        type=_seconds,
        default=60,
        metavar="SECONDS",
        help="how long a server may stay silent (default: 60)",
    )
    command.add_argument(
        "--retries", type=int, choices=range(11), default=4, metavar="N", help="(default: 4)"
    )
    _add_format(command)


def _add_exports(command: argparse.ArgumentParser) -> None:
    target = command.add_mutually_exclusive_group(required=True)
    target.add_argument(
        "--postgres",
        metavar="URL",
        help="postgresql://USER@HOST/DATABASE; put the password in PGPASSWORD or ~/.pgpass",
    )
    target.add_argument("--excel", type=_path, metavar="FILE", help="an .xlsx workbook")
    target.add_argument(
        "--superset", type=_path, metavar="FILE", help="a .zip of a dashboard on this warehouse"
    )
    target.add_argument(
        "--paths",
        type=_path,
        metavar="FILE",
        help="a .parquet file of the default forecast's simulated death rates",
    )
    command.add_argument(
        "--population",
        action="append",
        default=[],
        metavar="CODE",
        help="with --paths, a population to include; repeat it for several (default: all)",
    )
    command.add_argument("--schema", help="with --postgres, the schema to fill (default: marts)")
    command.add_argument(
        "--mart",
        action="append",
        default=[],
        metavar="NAME",
        help="with --excel, a mart to include; repeat it for several (default: all)",
    )
    _add_release(command)


def _add_format(command: argparse.ArgumentParser, *others: str) -> None:
    command.add_argument("--format", choices=("table", *others, "json"), default="table")


def _add_release(command: argparse.ArgumentParser) -> None:
    command.add_argument("--release", type=int, metavar="N", help="(default: the current one)")


def _path(text: str) -> Path:
    # An unset shell variable would otherwise mean the current directory.
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return Path(os.path.expanduser(text))  # noqa: PTH111, as Path's fails on an unknown ~name


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")


class _ShowVersion(argparse.Action):
    """argparse's own wants the version in advance, and looking it up slows every command."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"cohortspan {version('cohortspan')}")
        parser.exit()
