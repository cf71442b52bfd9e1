"""SAS transport (XPT) files."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import pyarrow as pa

from cohortspan.readers.base import Extract

_CARD = 80
_OBSERVATIONS = b"HEADER RECORD*******OBS"


def is_xport(extract: Extract) -> bool:
    return extract.head_bytes.startswith(b"HEADER RECORD*******LIB")


def xport_names(extract: Extract) -> list[str]:
    """The variables, in lower case."""
    return [str(name).lower() for name in _read(extract, metadataonly=True)[1].column_names]


def read_xport(extract: Extract, wanted: Collection[str]) -> pa.Table:
    """The `wanted` variables that exist, in lower case."""
    _, layout = _read(extract, metadataonly=True)
    _require_whole_records(extract, sum(layout.variable_storage_width.values()))
    names = [name for name in layout.column_names if str(name).lower() in wanted]
    frame, _ = _read(extract, usecols=names, disable_datetime_conversion=True)
    if frame.empty:
        raise extract.error("it has variables but no records", "Download it again")
    return pa.table({name.lower(): pa.array(frame[name], from_pandas=True) for name in frame})


def _read(extract: Extract, **options: Any) -> Any:
    # pandas.read_sas would turn a true zero into 5e-79.
    import pyreadstat

    try:
        return pyreadstat.read_xport(str(extract.path), encoding="windows-1252", **options)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError) as error:
        raise extract.error(f"the XPT file is damaged ({error})", "Download it again") from error


def _require_whole_records(extract: Extract, record_bytes: int) -> None:
    """XPT states no row count, so a cut shows only as a broken last record or card."""
    size = extract.path.stat().st_size
    start = extract.head_bytes.find(_OBSERVATIONS) + _CARD
    padding = (size - start) % max(record_bytes, 1)
    with extract.path.open("rb") as file:
        file.seek(size - padding)
        if size % _CARD or size <= start or file.read().strip(b" "):
            raise extract.error("it ends in the middle of a record", "Download it again")
