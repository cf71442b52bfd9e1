"""A release's marts as an Excel workbook: a contents sheet, a dictionary, and a sheet each."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from tqdm import tqdm

from cohortspan.warehouse.durable import replacing
from cohortspan.warehouse.release import Mart, Release

SHEET_ROWS = 1_048_575
_LONGEST_TITLE = 31
_WIDEST_COLUMN = 70


def export_excel(release: Release, path: Path, names: Sequence[str] = ()) -> None:
    """Write the named marts, or all. One with more rows than a sheet holds gets several.

    `sources` is always there, so that no figure travels without its terms.
    """
    wanted = dict.fromkeys([*(names or release.marts), "sources"])
    marts = [release.describe(name) for name in wanted]
    with replacing(path) as partial, partial.open("wb") as file:
        workbook = Workbook(write_only=True)
        contents = workbook.create_sheet("contents")
        _fill(
            workbook.create_sheet("columns"),
            ["mart", "column", "type", "description"],
            [(mart.name, *column) for mart in marts for column in mart.columns],
        )
        listed = []
        for mart in tqdm(marts, "Exporting", unit="mart", disable=None, leave=False):
            for rows in _sheetfuls(release, mart):
                sheet = workbook.create_sheet(_free_title(mart.name, workbook.sheetnames))
                _fill(sheet, [column.name for column in mart.columns], rows)
                about = (len(rows), ", ".join(mart.key), mart.description)
                listed.append((sheet.title, mart.name, release.number, *about))
        _fill(contents, ["sheet", "mart", "release", "rows", "key", "description"], listed)
        workbook.save(file)


def _sheetfuls(release: Release, mart: Mart) -> Iterator[list[Any]]:
    with release.executing(f"from marts.{mart.name}") as result:
        yield result.fetchmany(SHEET_ROWS)
        while rows := result.fetchmany(SHEET_ROWS):
            yield rows


def _free_title(name: str, taken: Iterable[str]) -> str:
    title, part = name[:_LONGEST_TITLE], 1
    while title in taken:
        part += 1
        title = name[: _LONGEST_TITLE - len(f" {part}")] + f" {part}"
    return title


def _fill(sheet: Any, names: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    for index, sample in enumerate(zip(names, *rows[:100], strict=True), start=1):
        width = max(11 if isinstance(value, float) else len(str(value)) for value in sample)
        sheet.column_dimensions[get_column_letter(index)].width = min(width + 3, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(names))}{len(rows) + 1}"
    header = [WriteOnlyCell(sheet, name) for name in names]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if not isinstance(value, str):
        return value
    text = ILLEGAL_CHARACTERS_RE.sub("\N{REPLACEMENT CHARACTER}", value)
    if not text.startswith(("=", "#")):
        return text
    # openpyxl would store these as a formula or an error value.
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    return cell
