"""One writer at a time."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from cohortspan.errors import InputError
from cohortspan.warehouse.durable import holding
from cohortspan.warehouse.layout import Layout


@contextmanager
def exclusive(layout: Layout, wait_seconds: float = 0) -> Iterator[None]:
    """Hold the warehouse's lock, with an empty scratch folder."""
    if "?" in str(layout.root):
        # DuckDB takes it for the start of a URL's query, and misplaces its write-ahead log.
        raise InputError(f"{layout.root}: DuckDB cannot write under a path with a ?. Rename it.")
    for path in (layout.current_file, layout.current_parquet):
        if path.exists() and not layout.release_numbers():
            raise InputError(
                f"{path}: a build would replace it, and there is no release that it came from. "
                "Move it, or name another folder with --warehouse."
            )
    try:
        layout.work.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError) as error:
        raise InputError(f"{layout.root}: --warehouse must name a folder.") from error
    with holding(layout.lock, wait_seconds):
        # Refuses a warehouse that a newer cohortspan has written to.
        layout.newest_record()
        shutil.rmtree(layout.scratch, ignore_errors=True)
        layout.scratch.mkdir()
        try:
            yield
        finally:
            shutil.rmtree(layout.scratch, ignore_errors=True)
