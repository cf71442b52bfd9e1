"""Stata (.dta) and SAS (.sas7bdat) data files."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import pyarrow as pa

from cohortspan.readers.base import Extract

_SAS_MAGIC = bytes(12) + bytes.fromhex("c2ea8160b31411cfbd92080009c7318c181f1011")
# Before Stata 13, a file opens with its format number, its byte order and the constant 1.
_OLD_STATA = tuple(bytes([number, order, 1]) for number in range(110, 116) for order in (1, 2))


def is_stata_or_sas(extract: Extract) -> bool:
    return extract.head_bytes.startswith((b"<stata_dta>", _SAS_MAGIC, *_OLD_STATA))


def variable_names(extract: Extract, wanted: Collection[str]) -> list[str]:
    """The `wanted` variables that exist, in lower case. Listing all of 20,000 takes seconds."""
    return [name.lower() for name in _read(extract, wanted, metadataonly=True)[1].column_names]


def read_variables(extract: Extract, wanted: Collection[str]) -> pa.Table:
    """Those variables' values. Special missing values are null."""
    frame, _ = _read(extract, wanted)
    return pa.Table.from_pandas(frame.rename(columns=str.lower), preserve_index=False)


def _read(extract: Extract, wanted: Collection[str], **options: Any) -> Any:
    import pyreadstat

    is_sas = extract.head_bytes.startswith(_SAS_MAGIC)
    read = pyreadstat.read_sas7bdat if is_sas else pyreadstat.read_dta
    either_case = [*wanted, *map(str.upper, wanted)]
    try:
        # Labels are not used, and Latin-1 decodes any byte in them.
        return read(str(extract.path), encoding="latin1", usecols=either_case, **options)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
        kind = "SAS" if is_sas else "Stata"
        raise extract.error(
            f"damaged or cut-off {kind} file ({error})", "Download it again"
        ) from error
