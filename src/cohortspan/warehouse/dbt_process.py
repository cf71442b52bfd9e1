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
from typing import Any

import psutil

from cohortspan.runtime.pool import workers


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


def main(parent_id: str) -> int:
    """Load dbt, and then take its arguments from stdin as one line of JSON."""
    threading.Thread(target=_exit_with, args=[int(parent_id)], daemon=True).start()
    # dbt makes millions of small objects, and the default threshold rescans them constantly.
    gc.set_threshold(100_000)
    # Its threads are all busy in Python, and taking turns more often only adds to their work.
    sys.setswitchinterval(0.05)
    # The build would wait another second for the collection at exit.
    atexit.register(gc.freeze)
    # On a full disk, every line that cannot be logged would print a traceback.
    logging.raiseExceptions = False
    with workers():
        from dbt.cli.main import dbtRunner

        # Every Python model needs this, and it can load while the files are still being read.
        import cohortspan.runtime.tables  # noqa: F401

        if not (arguments := sys.stdin.readline()):
            return 1
        outcome = dbtRunner(callbacks=[_report_progress]).invoke(json.loads(arguments))
    if outcome.exception:
        print(outcome.exception, flush=True)
    return 0 if outcome.success else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
