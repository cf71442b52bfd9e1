"""How large an input may be. An NHIS extract of 6 million people and 300 columns is 2 GB."""

from __future__ import annotations

from pathlib import Path

from cohortspan.errors import InputError

MAX_BYTES = 20 * 2**30
"""Of one file, and of all that one archive unpacks to."""
MAX_WHOLE_BYTES = 256 * 2**20
"""Of a file in a format that is small by nature, and so is read into memory whole."""
MAX_EXPANSION = 250
EXPANSION_ALLOWANCE = 64 * 2**20
"""Small files compress by any ratio, so the limit on expansion starts above this size."""
MAX_MEMBERS = 20_000
MAX_NESTING = 3
MAX_SHEET_CELLS = 20_000_000


def require_size(path: Path, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{path}: it is larger than the limit of {MAX_BYTES >> 30} GiB. "
            "Split it by year, or move it out of the data folder."
        )
