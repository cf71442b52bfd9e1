"""NHANES III's adult.dat and exam.dat, in the layouts of NCHS's SAS programs, or as CSV."""

from __future__ import annotations

import re
from dataclasses import dataclass

import pyarrow as pa

from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_numbers
from cohortspan.readers.fixed_width import Field, read_fixed_width
from cohortspan.readers.nhanes import NCHS, NCHS_TERMS


@dataclass(frozen=True)
class _Layout:
    name: str
    marker: str
    """A variable that only this file has."""
    opening: re.Pattern[str]
    """IDs, status, race and sex, and then the first weight, with its decimal point."""
    length: int
    fields: tuple[Field, ...]


def _opening(weight_column: int) -> re.Pattern[str]:
    return re.compile(
        rf"[\d ]{{10}}[123][1-4]\d[123][12][\d .]{{{weight_column - 16}}}[\d ]{{6}}\.\d\d"
    )


_LAYOUTS = (
    _Layout(
        "adult",
        "ham9s",
        _opening(52),
        3346,
        (
            Field("seqn", 1, 5),
            Field("dmarethn", 12, 12),
            Field("dmaethnr", 14, 14),
            Field("hssex", 15, 15),
            Field("hsageir", 18, 19),
            Field("sdppsu6", 43, 43),
            Field("sdpstra6", 44, 45),
            Field("wtpfex6", 61, 69),
            Field("hfa8r", 1256, 1257),
            Field("ham5s", 1948, 1950),
            Field("ham6s", 1951, 1953),
            Field("ham8s", 1955, 1957),
            Field("ham9s", 1958, 1960),
            Field("har1", 2281, 2281),
            Field("har3", 2285, 2285),
            Field("har11r", 2304, 2306),
        ),
    ),
    _Layout(
        "exam",
        "bmpbmi",
        _opening(50),
        6233,
        (Field("seqn", 1, 5), Field("bmpbmi", 1524, 1527), Field("mapf12r", 5151, 5151)),
    ),
)
_OPENING_LENGTH = 69


def _csv_header(extract: Extract) -> Header | None:
    markers = {layout.marker for layout in _LAYOUTS}
    return find_header(extract, lambda names: "seqn" in names and not names.isdisjoint(markers))


def _recognises(extract: Extract) -> bool:
    is_native = any(layout.opening.match(extract.first_record) for layout in _LAYOUTS)
    return is_native or bool(_csv_header(extract))


def _read_native(extract: Extract) -> dict[str, pa.Table]:
    lines = list(filter(None, extract.head_lines))
    for layout in _LAYOUTS:
        # The youth and laboratory files open in the same ways, but end before the last field.
        if layout.opening.match(lines[0]) and max(map(len, lines)) >= layout.fields[-1].end:
            # Where an editor has trimmed trailing blanks, a short record is not a cut one.
            is_padded = all(len(line) == layout.length for line in lines[:-1])
            shortest = layout.length if is_padded else _OPENING_LENGTH
            return {layout.name: read_fixed_width(extract, layout.fields, shortest, layout.length)}
    return {}


def _read_csv(extract: Extract, header: Header) -> dict[str, pa.Table]:
    tables = {}
    for layout in _LAYOUTS:
        if layout.marker in header.names:
            names = [field.name for field in layout.fields]
            extract.require_columns(header.names, names, "Export those columns too")
            tables[layout.name] = read_numbers(extract, header, names)
    return tables


def _read(extract: Extract) -> Reading:
    header = _csv_header(extract)
    tables = _read_csv(extract, header) if header else _read_native(extract)
    if not tables:
        return Reading(unused_because="Of NHANES III, only adult.dat and exam.dat are read.")
    return Reading(
        {f"nhanes_iii_{name}": table.drop_columns("line") for name, table in tables.items()},
        {f"NHANES III {name}.dat" for name in tables},
    )


FORMAT = Format("NHANES III", NCHS, NCHS_TERMS, _recognises, _read)
