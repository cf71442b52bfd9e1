"""The child process that runs dbt. In the parent, dbt would keep DuckDB's write lock."""

from __future__ import annotations

import atexit
import gc
import json
import logging
import os
import sys
import threading
import time
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import Any

import psutil

from cohortspan.runtime.pool import workers
from cohortspan.warehouse.declared_marts import FILE_NAME, declared_marts
from cohortspan.warehouse.durable import write_json

_log = logging.getLogger(__name__)


def _exit_with(parent_id: int) -> None:
    """Left running after its build is killed, dbt would lock the next build out.

    This polls, because on Windows a thread that waits on stdin can deadlock numpy's import.
    """
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(parent_id)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.1)
    os._exit(1)


def _report_progress(event: Any) -> None:
    if event.info.name in ("LogStartLine", "LogModelResult", "LogSeedResult", "LogTestResult"):
        node = event.data.node_info.node_name
        total = getattr(event.data, "total", 0) or getattr(event.data, "num_models", 0)
        step = {"node": node, "total": total, "done": event.info.name != "LogStartLine"}
        os.write(1, (json.dumps(step) + "\n").encode())


def _record(event: Any) -> None:
    """dbt's own log would format every debugging event first, at a seventh of a model's cost."""
    if event.info.level != "debug":
        _log.info("[%s] %s", event.info.level, event.info.msg)


def _open_log(file: Path) -> None:
    file.parent.mkdir(exist_ok=True)
    handler = RotatingFileHandler(file, maxBytes=10_000_000, backupCount=1, encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    _log.addHandler(handler)
    _log.setLevel(logging.INFO)
    # On a full disk, every line that cannot be logged would print a traceback.
    logging.raiseExceptions = False


def _run(target: Path, options: list[str]) -> Any:
    """The project is parsed while the build is still reading files."""
    from dbt.cli.main import dbtRunner

    parsed: Any = dbtRunner(callbacks=[_record]).invoke(["parse", *options])
    # dbt makes millions of small objects, and the default threshold rescans them constantly.
    gc.freeze()
    gc.set_threshold(100_000)
    gc.enable()
    if not (order := sys.stdin.readline()):
        sys.exit(1)
    if not parsed.success:
        return parsed
    arguments, artifact = json.loads(order)
    runner = dbtRunner(parsed.result, [_record, _report_progress])
    outcome: Any = runner.invoke([*arguments, *options])
    if outcome.result is not None:
        outcome.result.write(str(target / artifact))
        write_json(target / FILE_NAME, declared_marts(parsed.result))
    return outcome


def main(parent_id: str, target: str, log: str, *options: str) -> int:
    """Take a command and the name of its results' file from stdin, as one line of JSON."""
    # Nearly all that loading and parsing make is needed to the end.
    gc.disable()
    # dbt's threads are all busy in Python, and taking turns more often only adds to their work.
    sys.setswitchinterval(0.05)
    # The build would wait another second for the collection at exit.
    atexit.register(gc.freeze)
    _open_log(Path(log))
    quiet = ("--log-level", "none", "--log-level-file", "none", "--no-use-colors")
    paths = ("--target-path", target, "--log-path", str(Path(log).parent))
    with workers("cohortspan.studies.health.default_tables"):
        threading.Thread(target=_exit_with, args=[int(parent_id)], daemon=True).start()
        outcome = _run(Path(target), [*options, *paths, *quiet, "--no-write-json"])
    if outcome.exception:
        print(outcome.exception, flush=True)
    return 0 if outcome.success else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
