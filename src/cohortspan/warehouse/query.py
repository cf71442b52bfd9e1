"""A query's result as a table, CSV or JSON."""

from __future__ import annotations

import csv
import json
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, TextIO

from cohortspan.errors import InputError
from cohortspan.warehouse.release import Release

_FORMULA_OPENINGS = ("=", "+", "-", "@", "\t", "\r")


def write_query(release: Release, sql: str, output_format: str, output: TextIO) -> None:
    with release.executing(sql) as result:
        names, rows = [column[0] for column in result.description or ()], result.fetchall()
    if output_format == "csv":
        writer = csv.writer(output, lineterminator="\n")
        writer.writerows(map(_as_plain_text, row) for row in (names, *rows))
    elif output_format == "json":
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            raise InputError(f"Two columns are named {repeated[0]}. Rename one with `as`.")
        print(format_json([dict(zip(names, row, strict=True)) for row in rows]), file=output)
    else:
        print(format_table(names, rows), file=output)


def _as_plain_text(value: Any) -> Any:
    """A leading apostrophe stops a spreadsheet from running text as a formula."""
    if not (isinstance(value, str) and value.startswith(_FORMULA_OPENINGS)):
        return value
    return value if value[1:].replace(".", "", 1).isdecimal() and value[0] in "+-" else f"'{value}"


def format_table(names: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    from tabulate import tabulate

    # Text that looks like a number, such as an ID, is shown as it is.
    text_columns = [i for i in range(len(names)) if any(isinstance(row[i], str) for row in rows)]
    return tabulate(rows, names, floatfmt=".10g", disable_numparse=text_columns or False)


def format_records(records: Sequence[Mapping[str, Any]]) -> str:
    return format_table(list(records[0]), [list(record.values()) for record in records])


def format_json(value: Any) -> str:
    return json.dumps(_to_json(value), indent=1)


def _to_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _to_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_to_json(item) for item in value]
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    return value if isinstance(value, str | int | None) else str(value)
