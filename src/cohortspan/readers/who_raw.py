"""The WHO Mortality Database's raw files: deaths under each ICD revision, and populations.

They hold millions of rows for every cause, so only the causes in seeds/codes/who_causes.csv land.
"""

from __future__ import annotations

from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.project import code_list
from cohortspan.readers.base import Count, Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, stream_text, to_numbers
from cohortspan.readers.who_portal import WHO, WHO_TERMS

_KEYS = {"country": "who_code", "year": "year", "sex": "sex", "frmat": "age_format"}
# Columns 14 to 25 are ages 40-44 to 95 and over.
_AGE_OF_COLUMN = {column: 40 + 5 * (column - 14) for column in range(14, 26)}
_DOWNLOAD_AGAIN = "Download it again from the WHO Mortality Database"
_WITH_LARYNX = (
    "Rows in the list UE1 (Portugal, 2004-2005), whose lung cancer includes cancer of the larynx."
)
_SIDE_FILES = ({"country", "name"}, {"country", "year", "note"})


def _header(extract: Extract) -> Header | None:
    return find_header(extract, lambda names: {"country", "frmat"} <= names or names in _SIDE_FILES)


def _has_cause(text: pa.Table, cause: str) -> pa.ChunkedArray:
    """A code's meaning depends on its list: A051 is breast cancer in ICD-7, lung in ICD-8."""
    pattern = "|".join(f"{entry['cause_list']} {entry[cause]}" for entry in code_list("who_causes"))
    coded = pc.binary_join_element_wise(text["list"], text["cause"], " ")
    return pc.match_substring_regex(coded, f"^({pattern})$", ignore_case=True)


def _require_codes(extract: Extract, text: pa.Table) -> None:
    """A damaged code would quietly drop its deaths from the sum over ICD-10's sites."""
    is_code = pc.match_substring_regex(pc.fill_null(text["cause"], ""), "^[A-Za-z0-9]+$")
    if (row := pc.index(is_code, False).as_py()) >= 0:
        cause = f"{text['cause'][row].as_py() or ''!r} is not the code of a cause"
        raise extract.error(cause, _DOWNLOAD_AGAIN, text["line"][row].as_py())


def _by_age(extract: Extract, header: Header, text: pa.Table, quantity: str) -> list[pa.Table]:
    prefix = "pop" if quantity == "population" else "deaths"
    keys = {new: to_numbers(extract, header, text, old) for old, new in _KEYS.items()}
    codes = {"cause_list": text["list"], "code": text["cause"]} if prefix == "deaths" else {}
    shared = {**keys, **codes, "line": text["line"], "quantity": pa.repeat(quantity, len(text))}
    return [
        pa.table(
            shared
            | {"age": pa.repeat(age, len(text))}
            | {"value": to_numbers(extract, header, text, f"{prefix}{column}")}
        )
        for column, age in _AGE_OF_COLUMN.items()
    ]


def _read(extract: Extract) -> Reading:
    header = _header(extract)
    assert header is not None
    if "frmat" not in header.names:
        return Reading(unused_because="It describes WHO's files, and holds no deaths.")
    is_population = "pop1" in header.names
    wanted = [*_KEYS, "admin1", "subdiv", *([] if is_population else ["list", "cause"])]
    wanted += [f"{'pop' if is_population else 'deaths'}{column}" for column in _AGE_OF_COLUMN]
    extract.require_columns(header.names, wanted, _DOWNLOAD_AGAIN, header.line)

    parts: list[pa.Table] = []
    regional = other_lists = with_larynx = 0
    known_lists = pa.array([entry["cause_list"] for entry in code_list("who_causes")])
    for text in stream_text(extract, header, wanted):
        national = text.filter(reduce(pc.and_, (text[n].is_null() for n in ("admin1", "subdiv"))))
        regional += len(text) - len(national)
        if is_population:
            parts += _by_age(extract, header, national, "population")
            continue
        known = national.filter(pc.is_in(pc.utf8_upper(national["list"]), known_lists))
        other_lists += len(national) - len(known)
        _require_codes(extract, known)
        with_larynx += len(known.filter(pc.equal(pc.utf8_upper(known["cause"]), "UE15")))
        for cause in ("lung_cancer", "all_causes"):
            parts += _by_age(extract, header, known.filter(_has_cause(known, cause)), cause)
    if not any(len(part) for part in parts):
        return Reading(unused_because="It has no national row for lung cancer or for all causes.")
    table = pa.concat_tables(part for part in parts if len(part))
    subject = "populations" if is_population else "deaths"
    years = pc.unique(table["year"]).drop_null().to_pylist()
    counts = [
        Count("regional_rows_dropped", regional, "Rows for part of a country."),
        Count("other_cause_lists_dropped", other_lists, "Rows in a short or national cause list."),
        Count("larynx_included", with_larynx, _WITH_LARYNX),
    ]
    return Reading({"who_raw": table}, {f"WHO {subject} in {y:.0f}" for y in years}, counts=counts)


FORMAT = Format("WHO raw file", WHO, WHO_TERMS, lambda e: _header(e) is not None, _read)
