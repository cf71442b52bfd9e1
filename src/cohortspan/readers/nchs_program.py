"""Column positions, from the SAS or Stata program that NCHS publishes with each NHIS file."""

from __future__ import annotations

import re
from dataclasses import dataclass

from cohortspan.readers.base import Extract
from cohortspan.readers.fixed_width import Field

_YEAR = re.compile(r"\b(\d{4}) nhis|nhis ?(\d{4})")
# The INPUT statement of SAS and the infix of Stata both list "NAME 7 - 12", from the record type.
_STATEMENT = re.compile(r"\brectype\s+(?:\$\s*)?1\s*-\s*2\b[^;]*")
_POSITION = re.compile(r"\b([a-z]\w*)\s+(?:\$\s*)?([1-9]\d{0,3})(?:\s*-\s*(\d{1,4}))?(?: +\.(\d))?")


@dataclass(frozen=True)
class Program:
    label: str
    year: int
    fields: dict[str, Field]


def programs_beside(extract: Extract) -> list[Program]:
    found = (_read_program(e) for e in extract.companions() if not e.name.lower().endswith(".xml"))
    return [program for program in found if program]


def _read_program(extract: Extract) -> Program | None:
    text = extract.head_bytes.decode("latin-1").lower()
    year, statement = _YEAR.search(text), _STATEMENT.search(text)
    if not (year and statement):
        return None
    fields = {
        name: Field(name, int(start), int(end or start), int(decimals or 0))
        for name, start, end, decimals in _POSITION.findall(statement[0])
    }
    if backwards := [name.upper() for name, field in fields.items() if field.start > field.end]:
        raise extract.error(f"{backwards[0]} has an impossible position", "Download it again")
    return Program(extract.label, int(year[1] or year[2]), fields)
