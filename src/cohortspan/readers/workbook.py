"""The sheets of an Excel workbook, as the CSV that the other readers take."""

from __future__ import annotations

import csv
import io
import warnings
from collections.abc import Iterable, Iterator, Sequence

from cohortspan.errors import InputError
from cohortspan.readers import limits
from cohortspan.readers.base import Extract


def sheets_as_csv(extract: Extract) -> Iterator[tuple[str, bytes]]:
    """The title and content of each sheet that has any. A formula gives its saved value."""
    import openpyxl

    try:
        with extract.path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
                # Some programs state a sheet's size wrongly, and openpyxl would stop there.
                sheet.reset_dimensions()
                if content := _as_csv(extract, sheet.iter_rows(values_only=True)):
                    yield sheet.title, content
    except InputError:
        raise
    except Exception as error:
        # openpyxl passes on whatever its zip, XML and type layers raise.
        raise extract.error(f"the workbook is damaged ({error})", "Save it again") from error


def _as_csv(extract: Extract, rows: Iterable[Sequence[object]]) -> bytes:
    kept, width, characters = [], 0, 0
    for row in rows:
        cells = ["" if value is None else str(value) for value in row]
        kept.append(cells)
        width = max(width, len(cells))
        characters += sum(map(len, cells))
        if (
            len(kept) * max(width, 1) > limits.MAX_SHEET_CELLS
            or characters > limits.MAX_WHOLE_BYTES
        ):
            raise extract.error(
                f"a sheet is beyond the limit of {limits.MAX_SHEET_CELLS:,} cells or "
                f"{limits.MAX_WHOLE_BYTES >> 20} MiB",
                "Save it as CSV",
            )
    if not characters:
        return b""
    if not any(any(cells[1:]) for cells in kept[1:]):
        # A text file that was opened without being split keeps its lines in the first column.
        return "".join("\t".join(cells).rstrip("\t") + "\n" for cells in kept).encode()
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(cells + [""] * (width - len(cells)) for cells in kept)
    return text.getvalue().encode()
