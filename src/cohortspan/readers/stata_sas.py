"""Stata (.dta), SAS (.sas7bdat) and SPSS (.sav) data files."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterator
from typing import Any

import pyarrow as pa

from cohortspan.readers.base import Extract

_SAS_MAGIC = bytes(12) + bytes.fromhex("c2ea8160b31411cfbd92080009c7318c181f1011")
# Before Stata 13, a file opens with its format number, its byte order and the constant 1.
_OLD_STATA = tuple(bytes([number, order, 1]) for number in range(110, 116) for order in (1, 2))
_PACKAGES = {
    "Stata": ((b"<stata_dta>", *_OLD_STATA), "read_dta"),
    "SAS": ((_SAS_MAGIC,), "read_sas7bdat"),
    "SPSS": ((b"$FL2", b"$FL3"), "read_sav"),
}
PART_ROWS = 500_000


def package_of(extract: Extract) -> str | None:
    """Stata, SAS or SPSS, if the file is in one's format."""
    opens_with = extract.head_bytes.startswith
    return next((name for name, (magic, _) in _PACKAGES.items() if opens_with(magic)), None)


def variable_names(extract: Extract, wanted: Collection[str]) -> list[str]:
    """The `wanted` variables that exist, in lower case. Listing all of 20,000 takes seconds."""
    return [name.lower() for name in _read(extract, wanted, metadataonly=True)[1].column_names]


def value_labels(extract: Extract, wanted: Collection[str]) -> dict[str, dict[int, str]]:
    """For each variable that has them, the label of each code."""
    labels = _read(extract, wanted, metadataonly=True)[1].variable_value_labels
    return {
        name.lower(): {int(code): text for code, text in own.items() if not isinstance(code, str)}
        for name, own in labels.items()
    }


def read_variables(extract: Extract, wanted: Collection[str], **options: int) -> pa.Table:
    """Those variables' values. Special missing values are null."""
    frame, _ = _read(extract, wanted, **options)
    return pa.Table.from_pandas(frame.rename(columns=str.lower), preserve_index=False)


def stream_variables(extract: Extract, wanted: Collection[str]) -> Iterator[pa.Table]:
    """`read_variables` in parts, with each row's number as `line`."""
    for first in itertools.count(0, PART_ROWS):
        part = read_variables(extract, wanted, row_offset=first, row_limit=PART_ROWS)
        if len(part):
            yield part.append_column("line", pa.array(range(first + 1, first + len(part) + 1)))
        elif not first:
            raise extract.error("it has no rows", "Download it again")
        if len(part) < PART_ROWS:
            return


def _read(extract: Extract, wanted: Collection[str], **options: Any) -> Any:
    import pyreadstat

    package = package_of(extract)
    assert package is not None
    read = getattr(pyreadstat, _PACKAGES[package][1])
    either_case = [*wanted, *map(str.upper, wanted)]
    try:
        # Only a label's ASCII words matter, and Latin-1 decodes any byte.
        return read(str(extract.path), encoding="latin1", usecols=either_case, **options)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
        raise extract.error(
            f"damaged or cut-off {package} file ({error})", "Download it again"
        ) from error
