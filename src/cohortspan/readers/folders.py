"""The files in a data folder."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from cohortspan.errors import InputError


def data_files(path: Path, skip: set[Path]) -> Iterator[Path]:
    if path.is_dir():
        if (real := path.resolve()) not in skip:
            skip.add(real)
            for child in sorted(path.iterdir()):
                # Hidden files, Office's lock files and macOS's archive folder are never data.
                if not child.name.startswith((".", "~$", "__MACOSX")):
                    yield from data_files(child, skip)
    elif path.is_file() or (path.is_symlink() and not path.exists()):
        if (shown := os.fsencode(path).decode(errors="backslashreplace")) != str(path):
            raise InputError(f"{shown}: its name is not valid UTF-8. Rename it.")
        yield path
