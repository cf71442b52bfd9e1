"""Which reader a file belongs to. Files are known by their content first, then by name."""

from __future__ import annotations

import re
from functools import partial

from cohortspan.config.project import RawTable
from cohortspan.readers import (
    acs,
    cisnet,
    hmd,
    hmd_download,
    ipums_codebook,
    meps,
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
from cohortspan.readers.base import Count, Extract, Format, Reading
from cohortspan.readers.delimited import find_header
from cohortspan.readers.stata_sas import package_of

FORMATS = (
    hmd.US_FORMAT,
    hmd.FORMAT,
    ipums_codebook.FORMAT,
    meps.FORMAT,
    nhis_ipums.FORMAT,
    nhis_mortality.FORMAT,
    nhis_nchs.FORMAT,
    nhanes_mortality.FORMAT,
    nhanes.FORMAT,
    rand_hrs.FORMAT,
    ssa.FORMAT,
    acs.FORMAT,
    cisnet.FORMAT,
    who_portal.FORMAT,
    who_raw.FORMAT,
    wonder.FORMAT,
    nhanes_iii.FORMAT,
    user_table.FORMAT,
)

_DOCUMENT_ENDINGS = (
    *(".cbk", ".doc", ".docx", ".md", ".pdf", ".png", ".pptx", ".rtf"),
    *(".do", ".ipynb", ".py", ".r", ".rmd", ".sas", ".sh", ".sps", ".toml", ".yaml", ".yml"),
    # The value labels that come in RAND's SAS download.
    *(".sas7bcat", "sasfmts.sas7bdat"),
)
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
_UNKNOWN_MEMBER = Format(
    name="Unknown",
    producer="Unknown",
    terms="Unknown",
    recognises=lambda extract: any(_data_format(other) for other in extract.bundle),
    read=lambda extract: Reading(
        counts=[Count("not_recognised", 1, "A part of an archive or workbook that is not read.")],
        unused_because="It came packed with data, but is not in a format that is read.",
    ),
)
_LAST_RESORTS = (
    _DOCUMENT,
    hmd_download.FORMAT,
    nhanes.OTHER_FORMAT,
    nhis_nchs.SIDE_FORMAT,
    nhis_ipums.RENAMED_FORMAT,
)
_DOWNLOAD_AGAIN = "Download it again, or remove it"
_UNPACK = "Unpack it, or pack it as zip or gzip"
# How files that are not read begin, what they are, and the remedy.
_STRANGERS = (
    (rb"\s*\Z", "empty", _DOWNLOAD_AGAIN),
    (
        rb"(?is).{0,2000}<(!doctype html|html)",
        "a web page, probably a login or error page, not data",
        "Sign in to the producer's site and download it again",
    ),
    (rb"version https://git-lfs", "a Git LFS pointer, not the data", "Run git lfs pull"),
    (rb"\xd0\xcf\x11\xe0", "an old or locked Excel workbook", "Save it as .xlsx or CSV"),
    (rb"PK\x03\x04", "an office document other than .xlsx", "Save it as .xlsx or CSV"),
    (rb"BZh|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd", "packed in an unknown way", _UNPACK),
    (rb"(?s).{257}ustar", "a tar archive", _UNPACK),
)


def identify(extract: Extract) -> Format:
    """The file's format, or an error that says what the file seems to be."""
    if found := _data_format(extract):
        return found
    for candidate in _LAST_RESORTS:
        if candidate.recognises(extract):
            return candidate
    for opening, kind, remedy in _STRANGERS:
        if re.match(opening, extract.head_bytes):
            raise extract.error(f"it is {kind}", remedy)
    if hmd_download.is_needed(extract):
        raise extract.error("it is named as one of HMD's tables, but is not one", _DOWNLOAD_AGAIN)
    _explain_incomplete_table(extract)
    # The Census Bureau's zips hold notes, and a workbook has other sheets.
    if _UNKNOWN_MEMBER.recognises(extract):
        return _UNKNOWN_MEMBER
    if package := package_of(extract):
        raise extract.error(
            f"it is not a format that cohortspan reads: of {package} files, it takes only IPUMS "
            "NHIS extracts and RAND HRS",
            "Save it as CSV, with numeric codes and not their labels",
        )
    raise extract.error(
        "it is not a format that cohortspan reads",
        "Move it out of the data folder, or see docs/data.md for the formats",
    )


def _data_format(extract: Extract) -> Format | None:
    return next((candidate for candidate in FORMATS if candidate.recognises(extract)), None)


def _has_most_columns(table: RawTable, names: set[str]) -> bool:
    missing = user_table.missing_columns(table, names)
    return len(missing) < len(user_table.required_columns(table)) / 2


def _explain_incomplete_table(extract: Extract) -> None:
    near_misses = []
    for table in user_table.user_tables():
        header = find_header(extract, partial(_has_most_columns, table))
        if header:
            lacking = sorted(user_table.missing_columns(table, header.names))
            near_misses.append((lacking, table.name, header.line))
    if near_misses:
        missing, name, line = min(near_misses, key=lambda miss: len(miss[0]))
        raise extract.error(
            f"it resembles the {name.removeprefix('user_')} table, but lacks {', '.join(missing)}",
            "Add what is missing, or move the file out of the data folder",
            line,
        )
