"""The child process that runs dbt. In the parent, dbt would keep DuckDB's write lock."""

from __future__ import annotations

import atexit
import gc
import json
import logging
import os
import sys
import threading
from typing import Any

from cohortspan.runtime.pool import workers


def _exit_with_parent() -> None:
    # A killed build closes this pipe. Left running, dbt would lock the next build out.
    os.read(0, 1)
    os._exit(1)


def _report_progress(event: Any) -> None:
    if event.info.name in ("LogStartLine", "LogModelResult", "LogSeedResult", "LogTestResult"):
        node = event.data.node_info.node_name
        total = getattr(event.data, "total", 0) or getattr(event.data, "num_models", 0)
        step = {"node": node, "total": total, "done": event.info.name != "LogStartLine"}
        os.write(1, (json.dumps(step) + "\n").encode())


def _drop_debug_events() -> None:
    """dbt builds each event's message before its log level is checked, at 2 s a build."""
    from dbt_common.events.base_types import EventLevel
    from dbt_common.events.event_manager_client import get_event_manager

    manager = get_event_manager()
    fire = manager.fire_event

    def fire_unless_debug(event: Any, level: Any = None, *others: Any, **named: Any) -> None:
        if (level or event.level_tag()) != EventLevel.DEBUG:
            fire(event, level, *others, **named)

    manager.fire_event = fire_unless_debug


def main() -> int:
    """Load dbt, and then take its arguments from stdin as one line of JSON."""
    # dbt makes millions of small objects, and the default threshold rescans them constantly.
    gc.set_threshold(100_000)
    # The build would wait another second for the collection at exit.
    atexit.register(gc.freeze)
    # On a full disk, every line that cannot be logged would print a traceback.
    logging.raiseExceptions = False
    with workers():
        from dbt.cli.main import dbtRunner

        _drop_debug_events()
        if not (arguments := sys.stdin.readline()):
            return 1
        threading.Thread(target=_exit_with_parent, daemon=True).start()
        outcome = dbtRunner(callbacks=[_report_progress]).invoke(json.loads(arguments))
    if outcome.exception:
        print(outcome.exception, flush=True)
    return 0 if outcome.success else 1


if __name__ == "__main__":
    sys.exit(main())
