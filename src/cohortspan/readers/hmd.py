"""Human Mortality Database period files: deaths, exposures, rates and life tables."""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass
from datetime import date
from functools import cache

import pyarrow as pa

from cohortspan.project import PROJECT_DIR
from cohortspan.readers.base import Extract, Format, Reading

_BY_SEX = ["year", "age", "female", "male", "total"]
_LIFE_TABLE = ["year", "age", "mx", "qx", "ax", "lx", "dx", "lx", "tx", "ex"]
_QUANTITIES = {
    "death rates": "death_rate",
    "deaths": "deaths",
    "exposure to risk": "exposure",
    "life tables": "life_table",
    "population size": "population_size",
}
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_DOWNLOAD_AGAIN = "Download it again from mortality.org"
_NEEDED = "the forecast needs period 1x1 rates (Mx_1x1.txt), deaths and exposures, or life tables"


@dataclass(frozen=True)
class _Title:
    country: str | None = None
    quantity: str | None = None
    layout: str | None = None
    sex: str | None = None
    modified: date | None = None


def _cells(line: str) -> list[str]:
    return re.split(r"[\s,;]+", line.replace('"', "").strip(" \t,;").lower())


def _header_index(extract: Extract) -> int | None:
    for index, line in enumerate(extract.head_lines[:12]):
        cells = [cell for cell in _cells(line) if cell != "popname"]
        if cells in (_BY_SEX, _LIFE_TABLE):
            return index
    return None


def _read_title(text: str) -> _Title:
    text = " ".join(text.replace('"', "").lower().split())
    kind = re.search(rf"(?:^|(.*?), ?)({'|'.join(_QUANTITIES)}) ?\(([^)]*)\)(?:, ?(\w+))?", text)
    if not kind:
        return _Title()
    day = re.search(rf"last modified: (\d\d?)[ -]({'|'.join(_MONTHS)})\w*[ -](\d{{4}})", text)
    try:
        modified = day and date(int(day[3]), _MONTHS.index(day[2]) + 1, int(day[1]))
    except ValueError:
        modified = None
    sex = {"males": "male", "females": "female", "total": "both"}.get(kind[4])
    return _Title(kind[1], _QUANTITIES[kind[2]], kind[3], sex, modified or None)


@cache
def _population_codes() -> dict[str, str]:
    with (PROJECT_DIR / "seeds/codes/hmd_populations.csv").open(encoding="utf-8") as file:
        return {_letters(row["title"]): row["population"] for row in csv.DictReader(file)}


def _letters(title: str) -> str:
    return re.sub(r"^the|[^a-z]", "", title.lower().replace("&", "and"))


def _population(extract: Extract, title: _Title) -> str | None:
    if title.country is None:
        return None
    if code := _population_codes().get(_letters(title.country)):
        return code
    raise extract.error(
        f"{title.country!r} is not an HMD population that cohortspan knows",
        "Supply its rates as a death_rates table, with its HMD code",
        line=1,
    )


def _why_unused(title: _Title, rows: list[tuple[int, list[str]]], age_at: int) -> str | None:
    if title.quantity == "population_size":
        return f"It holds 1 January population counts, not exposures; {_NEEDED}."
    if title.sex == "both":
        return f"It pools the sexes; {_NEEDED} for each sex."
    grouped = any("-" in cell for _, cells in rows[:3] for cell in cells[age_at - 1 : age_at + 1])
    if grouped or title.layout not in (None, "period 1x1"):
        return f"It is not by single age and calendar year; {_NEEDED}."
    return None


def _read(extract: Extract) -> Reading:
    lines = extract.lines()
    start = _header_index(extract) or 0
    names = _cells(lines[start])
    title = _read_title(next((line for line in lines[:start] if "(" in line), ""))
    comma_separates = "," in lines[start]
    rows = [
        (number, cells)
        for number, line in enumerate(lines[start + 1 :], start=start + 2)
        if (cells := _cells(line if comma_separates else line.replace(",", "."))) != [""]
    ]
    if reason := _why_unused(title, rows, names.index("age")):
        if title.quantity == "population_size" and "expos" in extract.name.lower():
            raise extract.error(
                "it is named as exposures but holds 1 January population counts",
                "Download Exposures_1x1.txt from mortality.org",
                line=1,
            )
        return Reading(unused_because=reason)
    if not rows:
        raise extract.error("there are column names but no rows", _DOWNLOAD_AGAIN)

    pooled = names[0] == "popname"
    population = None if pooled else _population(extract, title)
    is_life_table = "mx" in names
    if title.quantity and is_life_table != (title.quantity == "life_table"):
        raise extract.error("the title does not match the columns", _DOWNLOAD_AGAIN, line=1)
    records: list[tuple[object, ...]] = []
    for number, cells in rows:
        if len(cells) != len(names):
            cause = f"{len(cells)} values under {len(names)} column names, so it may be cut off"
            raise extract.error(cause, _DOWNLOAD_AGAIN, number)
        year, age, *values = cells[pooled:]
        if not (re.fullmatch(r"[0-9]{4}", year) and re.fullmatch(r"[0-9]{1,3}\+?", age)):
            raise extract.error(f"{year!r} {age!r} is not a year and age", _DOWNLOAD_AGAIN, number)
        numbers = [_number(extract, value, number) for value in values]
        key = (cells[0].upper() if pooled else population, int(year), int(age.rstrip("+")), number)
        if is_life_table:
            records.append((*key, title.sex, numbers[0], None, numbers[-1]))
        else:
            records.append((*key, "female", numbers[0], numbers[2], None))
            records.append((*key, "male", numbers[1], numbers[2], None))

    columns = ["population", "year", "age", "line", "sex", "value", "total", "remaining_years"]
    table = pa.table(dict(zip(columns, map(list, zip(*records, strict=True)), strict=True)))
    quantity = "life_table" if is_life_table else title.quantity
    table = table.append_column("quantity", pa.array([quantity] * len(table), pa.string()))
    table = table.append_column("vintage", pa.array([title.modified] * len(table), pa.date32()))
    return Reading(
        tables={"hmd": table},
        covers={f"{code} mortality in {year}" for code, year, *_ in records if code},
        vintage=title.modified.isoformat() if title.modified else None,
    )


def _number(extract: Extract, text: str, line: int) -> float | None:
    if text == ".":
        return None
    if not re.fullmatch(r"-?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]{1,2})?", text):
        raise extract.error(f"{text!r} is not a number", _DOWNLOAD_AGAIN, line)
    return float(text)


FORMAT = Format(
    name="HMD period table",
    producer="Human Mortality Database",
    terms="CC BY 4.0",
    recognises=lambda extract: _header_index(extract) is not None,
    read=_read,
)
