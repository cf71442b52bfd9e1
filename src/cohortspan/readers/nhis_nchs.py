"""NHIS files as NCHS publishes them: person, sample adult, and from 2019 adult."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.project import code_list, raw_tables
from cohortspan.readers.base import Count, Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_numbers, split_cells
from cohortspan.readers.fixed_width import Field, read_fixed_width
from cohortspan.readers.nchs_program import programs_beside
from cohortspan.readers.nhanes import NCHS, NCHS_TERMS

_TEXT = ("hhx", "hhx_2020")
# Each file is known by its weight. A slash separates names that the years use in turn.
_REQUIRED = {
    "partial_weights": ("wtsa_p", "hhx_2020"),
    "adult": ("wtfa_a", "srvy_yr", "hhx", "agep_a", "sex_a"),
    "person": ("wtfa", "srvy_yr", "hhx", "fmx", "fpx/px", "age_p", "sex"),
    "sample_adult": ("wtfa_sa", "srvy_yr", "hhx", "fmx", "fpx/px"),
}
# What each file is read for. Files that share its weight and have none of these are supplements.
_MEASURES = {
    "adult": ("phstat_a", "smkcigst_a", "heighttc_a", "weightlbtc_a", "hispallp_a"),
    "person": (
        *("phstat", "la1ar", "origin/origin_i/hispan_i", "racerec/racer_p/racerp_i/racerpi2"),
        *("educ/educ1", "r_maritl"),
    ),
    "sample_adult": ("smkstat2", "smkreg", "smkqty", "bmi", "aheight", "aweightp"),
}
_MAIN_MEASURES = {"la1ar": "person", "smkstat2": "sample_adult", "smkcigst_a": "adult"}
# These number the rows of files that have several for a person: episodes and imputations.
_REPEATS = {"ipepno", "injepno", "poiepno", "impnum", "impnum_a"}
_SIDE_NAME = re.compile(
    r"(?i)(?:.*[\W_])?(?:(?:adultlong|adultpart|adultinc|childinc|child)\d\d|paradata\d*|incmimp\d?"
    r"|injpoiep|injepiso|injverbt|poiepiso|poisepi|familyxx|househld|samchild)\.dat"
)
_RECORD_TYPES = {20: "person", 30: "sample_adult"}
_RECORD_TYPES_FROM_2019 = {10: "adult"}
_RECORD = re.compile(r"([1-9][0-9])(199[7-9]|20[0-9]{2})[0-9H][0-9]{5}.{20}")
_NOT_NEEDED = (
    "Of NCHS's NHIS files, only the person, sample adult and adult files and adultpart20.csv are "
    "read."
)
_WHOLE_FILE = "Download the whole file from NCHS"


def _csv_header(extract: Extract) -> Header | None:
    own = {"hhx", "hhx_2019", "hhx_2020", *(required[0] for required in _REQUIRED.values())}
    return find_header(extract, lambda names: bool(names & own))


@cache
def layouts() -> dict[tuple[int, str], list[Field]]:
    """The fields that are read, by year and file."""
    fields = defaultdict(list)
    for row in code_list("nhis_layouts"):
        for name, span in row.items():
            if span and name not in ("year", "file"):
                start, end = map(int, span.split("-"))
                field = Field(name, start, end, is_text=name in _TEXT)
                fields[int(row["year"]), row["file"]].append(field)
    return dict(fields)


def _wanted() -> list[str]:
    return [c.name for c in raw_tables()["nhis_nchs"].columns if c.name not in ("file", "line")]


def _lacking(wanted: Collection[str], names: Collection[str]) -> list[str]:
    return [name.upper() for name in wanted if set(name.split("/")).isdisjoint(names)]


def _file_of(record_type: int, year: int) -> str | None:
    return (_RECORD_TYPES if year < 2019 else _RECORD_TYPES_FROM_2019).get(record_type)


def _require_variables(extract: Extract, file: str, names: Collection[str], remedy: str) -> None:
    if missing := _lacking(_REQUIRED[file], names):
        cause = f"the NHIS {file.replace('_', ' ')} file lacks {', '.join(missing)}"
        raise extract.error(cause, remedy)


def _files_in(extract: Extract, header: Header) -> list[str]:
    """Which of the files that are read a CSV is. One that its user has merged may be several."""
    names = set(header.names)
    if "wtsa_p" in names and "wtfa_a" not in names:
        return ["partial_weights"]
    rows = (split_cells(line, header.separator) for line in extract.head_lines[header.line :])
    first = dict(zip(header.names, next(filter(any, rows), []), strict=False))
    try:
        stated = _file_of(int(float(first["rectype"])), int(float(first["srvy_yr"])))
    except (KeyError, ValueError, OverflowError):
        stated = ""
    if stated is None or (not stated and names & _REPEATS):
        return []
    files = [file for file, required in _REQUIRED.items() if required[0] in names]
    if not files:
        return [file for measure, file in _MAIN_MEASURES.items() if measure in names]
    has_people = names & {"age_p", "agep_a"}
    return [
        file
        for file in files
        if file in (stated, "partial_weights")
        or len(_lacking(_MEASURES[file], names)) < len(_MEASURES[file])
        or (has_people and file != "sample_adult")
    ]


def _read_csv(extract: Extract, header: Header) -> Reading:
    if not (files := _files_in(extract, header)):
        return Reading(unused_because=_NOT_NEEDED)
    for file in files:
        _require_variables(extract, file, header.names, _WHOLE_FILE)
    reading = _reading(read_numbers(extract, header, _wanted(), _TEXT), files)
    if lacking := _lacking([n for file in files for n in _MEASURES.get(file, ())], header.names):
        detail = f"It lacks {', '.join(lacking)}, so its year is left out of what needs them."
        reading.counts.append(Count("nhis_nchs.variables_missing", len(lacking), detail))
    return reading


def _is_records(extract: Extract) -> bool:
    first = extract.head_lines[0]
    # An IPUMS extract that starts in 2020 opens just as NCHS's far wider person file of 2000 does.
    return bool(_RECORD.match(first)) and not (first.startswith("202000") and len(first) < 700)


def _fields(extract: Extract, year: int, file: str) -> list[Field]:
    """From NCHS's own program where it is beside the file, else from the built-in positions."""
    for program in programs_beside(extract):
        if program.year == year and _REQUIRED[file][0] in program.fields:
            _require_variables(extract, file, program.fields, f"Download {program.label} again")
            fields = (program.fields[name] for name in _wanted() if name in program.fields)
            return [replace(field, is_text=field.name in _TEXT) for field in fields]
    if (year, file) not in layouts():
        raise extract.error(
            f"cohortspan lacks the column positions of NHIS {year}",
            "Put NCHS's SAS or Stata program for the file beside it, or use the CSV version",
        )
    return layouts()[year, file]


def _read_records(extract: Extract) -> Reading:
    first = extract.head_lines[0]
    year = int(first[2:6])
    if (file := _file_of(int(first[:2]), year)) is None:
        return Reading(unused_because=_NOT_NEEDED)
    table = read_fixed_width(extract, _fields(extract, year, file))
    if (row := pc.index(pc.not_equal(table["srvy_yr"], year), True).as_py()) >= 0:
        cause = f"the record is not from {year}, as the first is"
        raise extract.error(cause, "Keep each year in its own file", table["line"][row].as_py())
    reading = _reading(table, [file])
    if file == "person" and "phstat" not in table.column_names:
        detail = "People whose self-rated health is not read. Put NCHS's personsx.sas beside it."
        reading.counts.append(Count("nhis_nchs.health_not_read", len(table), detail))
    return reading


def _reading(table: pa.Table, files: list[str]) -> Reading:
    parts = [table.append_column("file", pa.repeat(file, len(table))) for file in files]
    if "srvy_yr" not in table.column_names:
        return Reading({"nhis_nchs": parts}, {"NHIS 2020 partial weights"})
    years = pc.unique(table["srvy_yr"]).drop_null().to_pylist()
    # The year as a whole is covered by its main file, so losing either of a pair is noticed.
    suffixes = [" sample adults" if file == "sample_adult" else "" for file in files]
    return Reading({"nhis_nchs": parts}, {f"NHIS {y:.0f}{s}" for y in years for s in suffixes})


def _read(extract: Extract) -> Reading:
    header = _csv_header(extract)
    return _read_csv(extract, header) if header else _read_records(extract)


FORMAT = Format(
    name="NHIS public-use file",
    producer=NCHS,
    terms=NCHS_TERMS,
    recognises=lambda extract: _is_records(extract) or bool(_csv_header(extract)),
    read=_read,
)
# Some have no record type, so their names are the last resort.
SIDE_FORMAT = replace(
    FORMAT,
    recognises=lambda extract: bool(_SIDE_NAME.fullmatch(extract.name)),
    read=lambda extract: Reading(unused_because=_NOT_NEEDED),
)
