"""Stop a refresh whose inputs have vanished, before older or starter figures take their place."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from cohortspan.errors import InputError

_REMEDY = "Restore the data, or go on without it with --allow-missing."
Record = dict[str, Any]


def require_folders_in_use(
    current: Record, folders: Sequence[Path], files: Collection[str]
) -> None:
    """A folder that gave the current release some files must still hold some."""
    had = [source["file"] for source in current.get("sources", [])]
    for folder in folders:
        if holds_any(folder, had) and not holds_any(folder, files):
            raise InputError(
                f"{folder}: release {current['release']} was built from files in this folder, "
                f"and it is now {'empty' if folder.exists() else 'missing'}. {_REMEDY}"
            )


def holds_any(folder: Path, files: Collection[str]) -> bool:
    return any(Path(file).is_relative_to(folder) for file in files)


def require_sources_replaced(current: Record, sources: Sequence[Record]) -> None:
    """All that a vanished source supplied must now come from a new source, or a better one."""
    before = current.get("sources", [])
    known = {source["source_id"] for source in before}
    present = {source["source_id"] for source in sources}
    lost = {}
    for gone in (source for source in before if source["source_id"] not in present):
        successors = [s for s in sources if s["source_id"] not in known or _supersedes(s, gone)]
        if missing := set(gone["covers"]).difference(*(s["covers"] for s in successors)):
            lost[gone["file"]] = min(missing)
    if lost:
        file, subject = next(iter(lost.items()))
        others = f" The same goes for {len(lost) - 1} more." if len(lost) > 1 else ""
        raise InputError(
            f"{file}: release {current['release']} took {subject} from it, and no file has taken "
            f"its place.{others} {_REMEDY}"
        )


def _supersedes(source: Record, other: Record) -> bool:
    if source["format"] != other["format"]:
        return False
    if source["vintage"] and other["vintage"] and source["vintage"] != other["vintage"]:
        return source["vintage"] > other["vintage"]
    return set(source["covers"]) > set(other["covers"])
