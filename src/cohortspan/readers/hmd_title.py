"""The line that opens a Human Mortality Database file, which alone says what it holds."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from functools import cache

from cohortspan.config.project import code_list

_QUANTITIES = {
    "death rates": "death_rate",
    "deaths": "deaths",
    "exposure to risk": "exposure",
    "life tables": "life_table",
    "population size": "population_size",
}
_SEXES = {"males": "male", "females": "female", "total": "both"}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_KIND = re.compile(rf"\b({'|'.join(_QUANTITIES)}) ?\(([^)]*)\) ?(\w*)")
_MODIFIED = re.compile(rf"last modified: (\d\d?)[ -]({'|'.join(_MONTHS)})\w*[ -](\d{{4}})")


@dataclass(frozen=True)
class Title:
    country: str | None = None
    """Absent from the bulk files, which pool every population."""
    quantity: str | None = None
    layout: str | None = None
    sex: str | None = None
    modified: date | None = None

    def population(self, file_name: str) -> str | None:
        """HMD's code, by the title or, if that is unfamiliar, by a name like SWE.Mx_1x1.txt."""
        if self.country is None:
            return None
        codes, prefix = _population_codes(), file_name.split(".")[0].upper()
        return codes.get(_letters(self.country), prefix if prefix in codes.values() else None)


def is_hmd_title(line: str) -> bool:
    return bool(_MODIFIED.search(words := _words(line)) and re.search("protocol|mpv", words))


def read_title(lines: list[str]) -> Title:
    """All that the lines above a file's column names tell."""
    words = next(filter(_KIND.search, map(_words, lines)), "")
    if not (kind := _KIND.search(words)):
        return Title()
    day = _MODIFIED.search(words)
    try:
        modified = date(int(day[3]), _MONTHS.index(day[2]) + 1, int(day[1])) if day else None
    except ValueError:
        modified = None
    country = words[: kind.start()].strip() or None
    return Title(country, _QUANTITIES[kind[1]], kind[2], _SEXES.get(kind[3]), modified)


def _words(text: str) -> str:
    # A spreadsheet may have quoted the title, or spread it over several cells.
    return " ".join(re.sub(r'[",;|]', " ", text[:2000].lower()).split())


@cache
def _population_codes() -> dict[str, str]:
    return {_letters(row["title"]): row["population"] for row in code_list("hmd_populations")}


def _letters(title: str) -> str:
    plain = unicodedata.normalize("NFKD", title).lower().replace("&", "and")
    return re.sub(r"^the |total population|[^a-z]", "", plain)
