"""The Social Security Administration's period life tables, from a Trustees Report."""

from __future__ import annotations

import re
from collections.abc import Iterable

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_numbers

_COLUMNS = {"year": "year", "x": "age", "q(x)": "death_probability", "e(x)": "remaining_years"}
_ALTERNATIVES = {"1": "low_cost", "2": "intermediate", "3": "high_cost", "h": "historical"}
_REMEDY = (
    "Download it again from ssa.gov, and keep its title lines or its name, "
    "such as PerLifeTables_M_Alt2_TR2023.csv"
)
# A period projection starts two or three years before its report; a cohort table, in 1900.
_LONGEST_DATA_LAG = 10


def _header(extract: Extract) -> Header | None:
    return find_header(extract, lambda names: {*_COLUMNS, "l(x)"} <= names)


def _stated(extract: Extract, what: str, mentions: Iterable[str]) -> str:
    """The one value that the title lines and the file name give."""
    values = set(mentions)
    if not values:
        raise extract.error(f"neither its title lines nor its name give the {what}", _REMEDY)
    if len(values) > 1:
        raise extract.error(f"its title lines and its name disagree on the {what}", _REMEDY)
    return values.pop()


def _read(extract: Extract) -> Reading:
    header = _header(extract)
    assert header is not None
    words = [*extract.head_lines[: header.line - 1], extract.name]
    label = " ".join(re.findall(r"[a-z0-9]+", " ".join(words).lower()))
    sexes = re.findall(r"\b(females?|males?)\b|tables ([fm])\b", label)
    sex = _stated(extract, "sex", ("".join(found)[0] for found in sexes))
    reports = re.findall(r"\btr(\d{4})\b|\b(\d{4}) trustees", label)
    report_year = int(_stated(extract, "report's year", map("".join, reports)))

    numbers = read_numbers(extract, header, _COLUMNS)
    table = numbers.rename_columns([*_COLUMNS.values(), "line"])
    years = pc.min_max(table["year"]).as_py()
    is_projection = (years["max"] or 0) >= report_year
    if "cohlifetables" in label or (
        is_projection and years["min"] < report_year - _LONGEST_DATA_LAG
    ):
        return Reading(
            unused_because="It follows birth cohorts; the comparison needs SSA's PerLifeTables."
        )
    alternatives = re.findall(r"\balt(?:ernative )?([123])\b", label) if is_projection else ["h"]
    alternative = _ALTERNATIVES[_stated(extract, "alternative", alternatives)]
    identity = {
        "report_year": report_year,
        "alternative": alternative,
        "sex": "female" if sex == "f" else "male",
    }
    for name, value in identity.items():
        table = table.append_column(name, pa.repeat(value, len(table)))
    return Reading(
        tables={"ssa": table},
        covers={f"SSA's {alternative} {identity['sex']} life tables"},
        vintage=f"{report_year} Trustees Report",
    )


FORMAT = Format(
    name="SSA period life table",
    producer="Social Security Administration",
    terms="Public domain",
    recognises=lambda extract: _header(extract) is not None,
    read=_read,
)
