"""Which reader a file belongs to. Files are known by their content first, then by name."""

from __future__ import annotations

from cohortspan.readers import (
    cisnet,
    hmd,
    ipums_codebook,
    nhanes,
    nhanes_iii,
    nhanes_mortality,
    nhis_ipums,
    nhis_mortality,
    nhis_nchs,
    rand_hrs,
    ssa,
    user_table,
    who_portal,
    who_raw,
    wonder,
)
from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import find_header

FORMATS = (
    hmd.FORMAT,
    ipums_codebook.FORMAT,
    nhis_ipums.FORMAT,
    nhis_mortality.FORMAT,
    nhis_nchs.FORMAT,
    nhanes_mortality.FORMAT,
    nhanes.FORMAT,
    rand_hrs.FORMAT,
    ssa.FORMAT,
    cisnet.FORMAT,
    who_portal.FORMAT,
    who_raw.FORMAT,
    wonder.FORMAT,
    nhanes_iii.FORMAT,
    user_table.FORMAT,
)

_DOCUMENT_ENDINGS = (".cbk", ".do", ".docx", ".md", ".pdf", ".r", ".sas", ".sps", ".toml")
_DOCUMENT_NAMES = ("readme", "license", "licence", "desktop.ini", "thumbs.db")
_DOCUMENT = Format(
    name="Documentation",
    producer="Unknown",
    terms="Unknown",
    recognises=lambda extract: (
        extract.name.lower().endswith(_DOCUMENT_ENDINGS)
        or extract.name.lower().startswith(_DOCUMENT_NAMES)
    ),
    read=lambda extract: Reading(unused_because="It is documentation or a program, not data."),
)


def identify(extract: Extract) -> Format:
    """The file's format, or an error that says what the file seems to be."""
    for candidate in (*FORMATS, _DOCUMENT, nhis_ipums.RENAMED_FORMAT):
        if candidate.recognises(extract):
            return candidate
    opening = extract.head_bytes[:2000].lower()
    if not opening.strip():
        raise extract.error("it is empty", "Download it again, or remove it")
    if b"<html" in opening or b"<!doctype html" in opening:
        raise extract.error(
            "it is a web page, probably a login or error page, not data",
            "Sign in to the producer's site and download it again",
        )
    _explain_incomplete_table(extract)
    raise extract.error(
        "it is not a format that cohortspan reads",
        "Move it out of the data folder, or see docs/data.md for the formats",
    )


def _explain_incomplete_table(extract: Extract) -> None:
    near_misses = []
    for table in user_table.user_tables():
        required = user_table.required_columns(table)
        header = find_header(extract, lambda names: len(required & names) > len(required) / 2)  # noqa: B023
        if header:
            near_misses.append((sorted(required - set(header.names)), table.name, header.line))
    if near_misses:
        missing, name, line = min(near_misses, key=lambda miss: len(miss[0]))
        raise extract.error(
            f"it resembles a {name.removeprefix('user_')} table, but lacks {', '.join(missing)}",
            "Add what is missing, or move the file out of the data folder",
            line,
        )
