"""The line that opens a file of HMD or the US Mortality DataBase, and says what it holds."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from datetime import date

from cohortspan.config.populations import known_code

_QUANTITIES = {
    "death rates": "death_rate",
    "deaths": "deaths",
    "exposure to risk": "exposure",
    "exposures": "exposure",
    "life tables": "life_table",
    "lifetables": "life_table",
    "population size": "population_size",
    "population": "population_size",
}
_SEXES = {"males": "male", "females": "female", "total": "both", "both": "both"}
# HMD's titles are dated in the language of whoever last updated the country.
_MONTHS = (
    "jan|ene|gen|sty|led|tammi|янв",
    "feb|fev|lut|uno|helmi|фев",
    "mar(?!ras)|mrz|mrt|maa|mae|bre|мар",
    "apr|avr|abr|kwi|dub|huhti|апр",
    "ma[iyjg]|mei|kve|touko|ма[йя]",
    "jun|juin|giu|cze|kesa|июн",
    "jul|juil|lug|lip|heina|июл",
    "aug|aou|ago|sie|srp|elo|авг",
    "sep|set|sze|wrz|zar|syys|сен",
    "o[ckt]t|out|paz|rij|loka|окт",
    "nov|lis|marras|ноя",
    "de[csz]|dic|gru|pro|joulu|дек",
)
_KIND = re.compile(rf"\b({'|'.join(_QUANTITIES)}) ?\(([^)]*)\) ?(\w*)")
_MODIFIED = re.compile(r"last modified ?:? ?(.{0,30})")
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)", r"(?P<month>[^\d\s./-]+)", r"(?P<year>\d{4})"
_DATES = (
    rf"{_DAY}\W*(?:de )?{_MONTH}\W*(?:de )?{_YEAR}",
    rf"{_MONTH}\W+{_DAY}\W+{_YEAR}",
    rf"{_YEAR}\D(?P<month>\d\d?)\D{_DAY}",
    rf"{_DAY} (?P<month>\d\d?)月? {_YEAR}",
)


@dataclass(frozen=True)
class Title:
    place: str | None = None
    """Absent from the bulk files, which pool every population."""
    quantity: str | None = None
    layout: str | None = None
    sex: str | None = None
    modified: date | None = None

    @property
    def us_area(self) -> str | None:
        """The code that opens a title of the US Mortality DataBase, as in `CA: California`."""
        opening = re.match(r"(\w+) ?: ", self.place or "")
        return opening[1].upper() if opening else None

    def population(self, path: str) -> str | None:
        """Its code, by the title or else by a path like SWE.Mx_1x1.txt or SWE/STATS/Mx_1x1.txt."""
        if self.place is None:
            return None
        if self.us_area:
            return known_code(self.us_area, "state") or self.us_area
        *folders, name = re.split(r"[/\\!]", path)
        folder = folders[-2] if folders[-1:] == ["STATS"] and folders[1:] else ""
        return known_code(self.place) or known_code(name.split(".")[0]) or known_code(folder)


def is_hmd_title(line: str) -> bool:
    return bool(_MODIFIED.search(words := _words(line)) and re.search("protocol|mpv", words))


def read_title(lines: list[str]) -> Title:
    """All that the lines above a file's column names tell."""
    words = next(filter(_KIND.search, map(_words, lines)), "")
    if not (kind := _KIND.search(words)):
        return Title()
    place = words[: kind.start()].strip() or None
    return Title(place, _QUANTITIES[kind[1]], kind[2], _SEXES.get(kind[3]), _modified(words))


def _modified(words: str) -> date | None:
    stamp = _MODIFIED.search(words)
    found = stamp and next(filter(None, (re.match(form, stamp[1]) for form in _DATES)), None)
    if not found:
        return None
    name = found["month"]
    named = (number for number, forms in enumerate(_MONTHS, 1) if re.match(_plain(forms), name))
    month = int(name) if name.isdigit() else next(named, 0)
    try:
        return date(int(found["year"]), month, int(found["day"]))
    except ValueError:
        return None


def _words(text: str) -> str:
    # A spreadsheet may have quoted the title, or spread it over several cells.
    return " ".join(re.sub(r'[",;|]', " ", _plain(text[:2000]).lower()).split())


def _plain(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
