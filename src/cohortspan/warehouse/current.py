"""Which release is current: the swap that follows a build, rolling back, and pruning."""

from __future__ import annotations

import shutil
from contextlib import suppress
from pathlib import Path

from cohortspan.errors import InputError
from cohortspan.warehouse.durable import flush_to_disk, read_json, replacing, write_json
from cohortspan.warehouse.layout import DATABASE_NAME, Layout
from cohortspan.warehouse.lock import exclusive
from cohortspan.warehouse.release import Release


def make_current(layout: Layout, number: int) -> None:
    """Swap the current file in one step. Readers that hold the old one keep seeing all of it."""
    # A copy, not a link: a tool that opens the current file for writing must not alter a release.
    copy = layout.scratch / DATABASE_NAME
    shutil.copyfile(layout.release(number) / DATABASE_NAME, copy)
    flush_to_disk(copy)
    pointer = {"release": number, "newest": layout.newest_number()}
    write_json(layout.pointer, pointer | {"swapping": True})
    # Such a tool's log belongs to the old file, and would be replayed on the new one.
    layout.current_file.with_suffix(".duckdb.wal").unlink(missing_ok=True)
    copy.replace(layout.current_file)
    _point_parquet_at(layout, layout.release(number) / "parquet")
    write_json(layout.pointer, pointer)


def _point_parquet_at(layout: Layout, folder: Path) -> None:
    link = layout.scratch / "parquet"
    try:
        link.symlink_to(folder.relative_to(layout.root), target_is_directory=True)
        link.replace(layout.current_parquet)
    except OSError:
        # No links on this file system, or a copy of the warehouse turned the link into a folder.
        link.unlink(missing_ok=True)
        if layout.current_parquet.is_symlink():
            raise
        _copy_files(folder, layout.current_parquet)


def _copy_files(source: Path, target: Path) -> None:
    target.mkdir(exist_ok=True)
    for file in source.iterdir():
        with replacing(target / file.name) as partial:
            shutil.copyfile(file, partial)
    for file in target.glob("*.parquet"):
        if not (source / file.name).exists():
            file.unlink()


def finish_swap(layout: Layout) -> bool:
    """Finish what a killed command began. Returns whether a release became current by it."""
    newest, pointer = layout.newest_number(), read_json(layout.pointer) or {}
    if not newest:
        return False
    # A pointer that has not heard of the newest release was left by a build killed before its swap.
    is_stale = pointer.get("newest") != newest or not layout.release(pointer["release"]).is_dir()
    number = newest if is_stale else pointer["release"]
    layout.record(number)
    interrupted = is_stale or "swapping" in pointer
    if interrupted or not (layout.current_file.exists() and layout.current_parquet.exists()):
        make_current(layout, number)
    return interrupted


def roll_back(layout: Layout, number: int | None) -> int:
    """Make a release current: by default, the one before the current one."""
    layout.current_number()
    with exclusive(layout):
        if number is None:
            number = previous_number(layout, layout.current_number())
        # A release that does not open must not replace one that does.
        Release(layout, number).connect().close()
        make_current(layout, number)
    return number


def previous_number(layout: Layout, number: int) -> int:
    earlier = [other for other in layout.release_numbers() if other < number]
    if not earlier:
        raise InputError(f"{layout.root}: there is no release before {number}.")
    return earlier[-1]


def prune(layout: Layout, keep: int) -> list[int]:
    """Delete all but the newest `keep` releases and the current one. Returns their numbers."""
    if keep < 1:
        raise InputError("--keep must be at least 1: the next build starts from the newest.")
    layout.current_number()
    with exclusive(layout):
        # A full disk may be what stopped the swap, and pruning is how its user makes room.
        with suppress(OSError):
            finish_swap(layout)
        pruned = [n for n in layout.release_numbers()[:-keep] if n != layout.current_number()]
        for number in pruned:
            # The scratch folder is emptied afterwards, so no release is ever seen half deleted.
            layout.release(number).rename(layout.scratch / str(number))
    return pruned
