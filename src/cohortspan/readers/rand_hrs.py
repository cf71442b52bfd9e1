"""The RAND HRS longitudinal file, or an extract that keeps its names: Stata, SAS or CSV.

It has a row per respondent and some 20,000 columns, and each release adds a wave. The few hundred
columns in use land as one row per filled cell, which SQL reshapes.
"""

from __future__ import annotations

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_text, to_numbers
from cohortspan.readers.stata_sas import package_of, read_variables, variable_names
from cohortspan.readers.xport import is_xport, read_xport, xport_names

_OF_PERSON = (
    *("hacohort", "rabyear", "radyear", "radmonth"),
    *("ragender", "raracem", "rahispan", "raeduc"),
)
_OF_WAVE = (
    *("iwstat", "iwendy", "iwendm", "agey_e", "agey_b", "bmi", "mstat", "smokev", "smoken"),
    *("vigact", "vgactx", "shlt", "diabe", "cancre", "lunge", "hearte", "stroke"),
)
_OF_HOUSEHOLD = ("itot", "atotb")
_WAVES = range(1, 40)
_WAVE_COLUMNS = {
    f"{prefix}{wave}{variable}": (variable, wave)
    for wave in _WAVES
    for prefix, variables in (("r", _OF_WAVE), ("h", _OF_HOUSEHOLD))
    for variable in variables
}
_FEWEST_WAVES = 3
# Stata writes a special missing value as .d, or with its label; SAS writes D.
_SPECIAL_MISSING = r"^(\.[A-Za-z_].*|[A-Za-z_])$"
# Such as 2.female or 3.1 per week, but not 1.5e+05.
_LABELLED_CODE = r"^(\d{1,2})\.(?:[^\d]|\d+[^\deE]).*$"


def _is_rand_hrs(names: set[str]) -> bool:
    return "hhidpn" in names and not names.isdisjoint(_WAVE_COLUMNS)


def _names(extract: Extract) -> list[str]:
    if package_of(extract):
        return variable_names(extract, ["hhidpn", *_OF_PERSON, *_WAVE_COLUMNS])
    if is_xport(extract):
        return xport_names(extract)
    header = find_header(extract, _is_rand_hrs)
    return header.names if header else []


def _wanted(extract: Extract, names: list[str]) -> dict[str, tuple[str, int | None]]:
    """The variable and wave of each column to read. Only waves that have BMI count."""
    waves = [wave for wave in _WAVES if f"r{wave}bmi" in names]
    remedy = "Use RAND's whole file, or add that to your extract"
    if len(waves) < _FEWEST_WAVES:
        raise extract.error(f"it lacks RwBMI for at least {_FEWEST_WAVES} waves", remedy)
    for wave in waves:
        if f"r{wave}iwstat" not in names:
            raise extract.error(f"it lacks R{wave}IWSTAT, the interview status", remedy)
    wanted: dict[str, tuple[str, int | None]] = {name: (name, None) for name in _OF_PERSON}
    wanted |= {name: cell for name, cell in _WAVE_COLUMNS.items() if cell[1] in waves}
    return {name: cell for name, cell in wanted.items() if name in names}


def _read_wide(extract: Extract, wanted: list[str]) -> pa.Table:
    if package_of(extract):
        return read_variables(extract, wanted)
    if is_xport(extract):
        return read_xport(extract, wanted)
    header = find_header(extract, _is_rand_hrs)
    assert header is not None
    text = read_text(extract, header, wanted)
    return pa.table({name: _codes(extract, header, text, name) for name in wanted})


def _codes(extract: Extract, header: Header, text: pa.Table, name: str) -> pa.ChunkedArray:
    column = pc.if_else(pc.match_substring_regex(text[name], _SPECIAL_MISSING), None, text[name])
    if not name.endswith(("bmi", "itot", "atotb", "hhidpn")):
        column = pc.replace_substring_regex(column, _LABELLED_CODE, r"\1")
    return to_numbers(extract, header, pa.table({name: column, "line": text["line"]}), name)


def _respondents(extract: Extract, wide: pa.Table) -> pa.ChunkedArray:
    ids = wide["hhidpn"]
    remedy = "Export it again, with one row per respondent and every digit of HHIDPN"
    if not len(ids) or ids.null_count:
        raise extract.error("it has no rows, or a row with no HHIDPN", remedy)
    for tally in pc.value_counts(ids).to_pylist():
        if tally["counts"] > 1:
            raise extract.error(f"HHIDPN {tally['values']} has {tally['counts']} rows", remedy)
    return ids


def _read(extract: Extract) -> Reading:
    wanted = _wanted(extract, _names(extract))
    wide = _read_wide(extract, ["hhidpn", *wanted])
    for field in wide.schema:
        if pa.types.is_string(field.type) or pa.types.is_large_string(field.type):
            raise extract.error(f"{field.name} holds text", "Keep RAND's numeric codes")
    ids = _respondents(extract, wide)

    def cells() -> Iterator[pa.Table]:
        for name, (variable, wave) in wanted.items():
            yield pa.table(
                {
                    "hhidpn": ids,
                    "wave": pa.repeat(pa.scalar(wave, pa.int32()), len(ids)),
                    "variable": pa.repeat(variable, len(ids)),
                    "value": wide[name].cast(pa.float64()),
                }
            ).filter(wide[name].is_valid())

    waves = [wave for _, wave in wanted.values() if wave]
    return Reading({"rand_hrs": cells()}, {"RAND HRS"}, f"waves {min(waves)} to {max(waves)}")


FORMAT = Format(
    name="RAND HRS longitudinal file",
    producer="RAND Center for the Study of Aging, from the Health and Retirement Study",
    terms="Registered users only; cite, and do not pass on the records",
    recognises=lambda extract: _is_rand_hrs(set(_names(extract))),
    read=_read,
)
