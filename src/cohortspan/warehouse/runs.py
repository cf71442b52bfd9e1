"""What one `build` did: told to its user as it goes, and added to `runs.jsonl` at the end."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import Any, Literal

from cohortspan.warehouse.durable import read_json
from cohortspan.warehouse.layout import Layout
from cohortspan.warehouse.notices import Notice


class Run:
    def __init__(self, layout: Layout, say: Callable[[str], None]) -> None:
        self.layout = layout
        self.say = say
        self.status: Literal["published", "unchanged", "rolled_back", "failed"] = "failed"
        self.files_read: list[str] = []
        self.models_built: list[str] = []
        self.notices: list[Notice] = []
        self.summary: dict[str, Any] = {}
        self._stage: str | None = None

    def begin(self, stage: str) -> None:
        self._stage = stage
        self.say(f"{stage} ...")

    @contextmanager
    def logged(self) -> Iterator[None]:
        """Summarise the block, however it ends."""
        started_at, started = datetime.now(UTC), time.monotonic()
        failure = None
        try:
            yield
        except BaseException as error:
            failure = error
            raise
        finally:
            self.summary = {
                "started_at": started_at.isoformat(timespec="seconds"),
                "seconds": round(time.monotonic() - started, 2),
                "status": self.status,
                "exit_status": getattr(failure, "exit_status", 1) if failure else 0,
                "release": (read_json(self.layout.pointer) or {}).get("release"),
                "failed_stage": self._stage if failure else None,
                "error": (str(failure) or type(failure).__name__) if failure else None,
                "files_read": self.files_read,
                "models_built": self.models_built,
                "notices": self.notices,
            }
            self._append()

    def _append(self) -> None:
        # A full disk must not hide the error that it caused, nor fail a build that has published.
        with suppress(OSError), self.layout.run_log.open("a+b") as log:
            log.seek(max(log.tell() - 1, 0))
            after_cut_line = log.read(1) not in (b"", b"\n")
            log.write(b"\n" * after_cut_line + json.dumps(self.summary).encode() + b"\n")
