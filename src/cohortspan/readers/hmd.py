"""Period files of the Human Mortality Database, and the US Mortality DataBase's in its image."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.populations import known_code
from cohortspan.readers import hmd_download, labels
from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import (
    MISSING,
    Header,
    find_header,
    map_labels,
    read_text,
    refuse_first,
    split_cells,
    to_numbers,
)
from cohortspan.readers.hmd_title import Title, is_hmd_title, read_title

_BY_SEX = {"year", "age", "female", "male", "total"}
_LIFE_TABLE = {"year", "age", "mx", "qx", "ax", "lx", "dx", "tx", "ex"}
_WANTED = ("popname", "sex", "year", "age", "female", "male", "total", "mx", "ex")
_ALIGNED = " "
_DOWNLOAD_AGAIN = "Download it again from mortality.org"
_NEEDED = "the forecast needs Mx_1x1.txt, or the 1x1 deaths and exposures, or the 1x1 life tables"


def _fits(names: set[str]) -> bool:
    return names >= _BY_SEX or names >= _LIFE_TABLE


def _header(extract: Extract) -> Header | None:
    for number, line in enumerate(extract.head_lines[:12], start=1):
        if _fits(set(names := line.replace('"', "").lower().split())):
            return Header(number, _ALIGNED, names)
    header = find_header(extract, _fits)
    return header and replace(
        header, names=[n.replace("pop_name", "popname") for n in header.names]
    )


def _recognises(extract: Extract) -> bool:
    first = extract.head_lines[0]
    is_input_database = first.lower().startswith("popname") and "ldb" in first.lower()
    return bool(_header(extract)) or is_hmd_title(first) or is_input_database


def _is_us_database(extract: Extract) -> bool:
    """Its text files open with a state's code, and its CSV files name the state on each row."""
    if not (header := _header(extract)):
        return False
    if not {"popname", "sex"} <= set(header.names):
        return bool(read_title(extract.head_lines[: header.line - 1]).us_area)
    rows = (
        line.split() if header.separator == _ALIGNED else split_cells(line, header.separator)
        for line in extract.head_lines[header.line :]
    )
    first = next((dict(zip(header.names, row, strict=False)) for row in rows if any(row)), {})
    area = first.get("popname", "")
    return bool(known_code(area, "state") or not known_code(area))


def _aligned_text(extract: Extract, header: Header) -> pa.Table:
    """As `read_text`, for HMD's own layout, in which runs of blanks separate the columns."""
    lines = pa.array(extract.lines()[header.line :], pa.string())
    lines = pc.utf8_trim_whitespace(pc.replace_substring_regex(lines, '["\x1a]', ""))
    filled = pc.indices_nonzero(pc.not_equal(lines, ""))
    if not len(filled):
        raise extract.error("there are column names but no rows", _DOWNLOAD_AGAIN)
    rows, numbers = pc.utf8_split_whitespace(lines.take(filled)), pc.add(filled, header.line + 1)
    counts, expected = pc.list_value_length(rows), len(header.names)
    if (row := pc.index(pc.not_equal(counts, expected), True).as_py()) >= 0:
        cause = f"{counts[row]} values under {expected} column names, so it may be cut off"
        raise extract.error(cause, _DOWNLOAD_AGAIN, numbers[row].as_py())
    columns = {"line": numbers}
    for name in set(_WANTED) & set(header.names):
        cells = pc.list_element(rows, header.names.index(name))
        columns[name] = pc.if_else(pc.is_in(cells, pa.array(MISSING)), None, cells)
    return pa.table(columns)


def _why_unused(title: Title) -> str | None:
    if title.quantity == "population_size":
        return "holds 1 January population counts, not exposures"
    if title.sex == "both":
        return "pools the sexes"
    if title.layout not in (None, "period 1x1", "1x1"):
        return f"is {title.layout}, not by single age and calendar year"
    return None


def _as_it_appears(title: Title, text: pa.Table) -> Title:
    """The title, with what the years and ages themselves show of a file that has lost it."""

    def shows(name: str, pattern: str) -> bool:
        return bool(pc.any(pc.match_substring_regex(text[name], pattern)).as_py())

    if "sex" in text.column_names and not shows("sex", "(?i)^[fmw]"):
        return replace(title, sex="both")
    if title.quantity:
        return title
    # Only counts of people have two figures, 1959- and 1959+, for a year when borders changed.
    if shows("year", r"^\d{4}[+-]$"):
        return Title(quantity="population_size")
    if shows("year", r"^\d{4}-\d{4}$") or shows("age", r"^\d+-\d+$"):
        return Title(layout="grouped")
    return title


def _set_aside(extract: Extract, title: Title, reason: str, named: str | None = None) -> Reading:
    if title.quantity == "population_size" and "expos" in extract.name.lower():
        raise extract.error(
            f"it is named as exposures but {reason}",
            "Download Exposures_1x1.txt from mortality.org",
        )
    note = pa.table({"population": [named or title.population(extract.label)], "reason": [reason]})
    return Reading({"hmd_set_aside": note}, unused_because=f"It {reason}; {_NEEDED}.")


def _read(extract: Extract, database: str) -> Reading:
    header = _header(extract)
    above = extract.head_lines[: header.line - 1 if header else 1]
    title = read_title(above)
    if title.quantity == "life_table" and not title.sex:
        named = re.search(r"(?i)([fmb])ltper", extract.name)
        title = replace(title, sex=labels.sex(named[1]) if named else None)
    if header and "cohort" in header.names:
        title = replace(title, layout=title.layout or "by Lexis triangle")
    if reason := _why_unused(title):
        return _set_aside(extract, title, reason)
    if header is None and (title.quantity or hmd_download.is_needed(extract)):
        raise extract.error("its column names are missing or changed", _DOWNLOAD_AGAIN, 3)
    if header is None or (not title.quantity and _is_another_file(extract, header, above)):
        return Reading(unused_because=f"It is another of HMD's files; {_NEEDED}.")
    is_aligned = header.separator == _ALIGNED
    text = _aligned_text(extract, header) if is_aligned else read_text(extract, header, _WANTED)
    title = _as_it_appears(title, text)
    if reason := _why_unused(title):
        named = text["popname"][0].as_py() if "popname" in text.column_names else None
        return _set_aside(extract, title, reason, named and labels.population(named).upper())

    cells = _cells(extract, header, title, text)
    cells = cells.append_column("database", pa.repeat(database, len(cells)))
    years = cells.group_by(["population", "year"]).aggregate([]).drop_null().to_pylist()
    return Reading(
        tables={"hmd": cells},
        covers={f"{row['population']} mortality in {row['year']}" for row in years},
        vintage=title.modified.isoformat() if title.modified else None,
    )


def _is_another_file(extract: Extract, header: Header, above: list[str]) -> bool:
    """Whether a file whose title names no quantity of ours is known to be something else."""
    if hmd_download.is_needed(extract) or "popname" in header.names:
        return False
    return any(map(is_hmd_title, above)) or hmd_download.is_side_file(extract)


def _cells(extract: Extract, header: Header, title: Title, text: pa.Table) -> pa.Table:
    is_life_table = set(header.names) >= _LIFE_TABLE
    if title.quantity and is_life_table != (title.quantity == "life_table"):
        raise extract.error("the title does not match the columns", _DOWNLOAD_AGAIN, line=1)
    forms = {"year": r"^\d{4}(\.0+)?$", "age": r"^\d{1,3}(\+|\.0+)?$", "popname": r"^\w"}
    for name in (name for name in forms if name in text.column_names):
        wrong = pc.invert(pc.match_substring_regex(text[name], forms[name])).fill_null(True)
        refuse_first(extract, text, name, wrong, "", _DOWNLOAD_AGAIN)
    is_pooled = "popname" in text.column_names
    population = title.population(extract.label)
    if title.place and not (population or is_pooled):
        raise extract.error(
            f"{title.place!r} is not an HMD population that cohortspan knows",
            "Start its name with its code, as in SWE.Mx_1x1.txt, or supply a death_rates table",
            line=1,
        )

    def constant(value: object, kind: pa.DataType) -> pa.Array:
        return pa.repeat(pa.scalar(value, kind), len(text))

    def numbers(name: str) -> pa.ChunkedArray:
        return to_numbers(extract, header, text, name)

    place = partial(labels.population, kind="state" if _is_us_database(extract) else None)
    shared = {
        "population": pc.utf8_upper(map_labels(extract, text, "popname", place))
        if is_pooled
        else constant(population, pa.string()),
        "quantity": constant("life_table" if is_life_table else title.quantity, pa.string()),
        "vintage": constant(title.modified, pa.date32()),
        "year": text["year"].cast(pa.float64()).cast(pa.int32()),
        "age": pc.utf8_rtrim(text["age"], "+").cast(pa.float64()).cast(pa.int32()),
        "line": text["line"],
    }
    if is_life_table:
        own = {"value": numbers("mx"), "remaining_years": numbers("ex")}
        if "sex" not in text.column_names:
            if not title.sex and (population or is_pooled):
                cause = "neither its title nor a Sex column says whose life table it is"
                raise extract.error(cause, "Download it again with its title line", line=1)
            return pa.table({**shared, "sex": constant(title.sex, pa.string()), **own})
        sexes = map_labels(extract, text, "sex", labels.sex)
        return pa.table({**shared, "sex": sexes, **own}).filter(pc.not_equal(sexes, "both"))
    shared["total"] = numbers("total")
    return pa.concat_tables(
        pa.table({**shared, "sex": constant(sex, pa.string()), "value": numbers(sex)})
        for sex in ("female", "male")
    )


FORMAT = Format(
    name="HMD period table",
    producer="Human Mortality Database",
    terms="CC BY 4.0",
    recognises=_recognises,
    read=partial(_read, database="hmd"),
)
US_FORMAT = Format(
    name="US Mortality DataBase life table",
    producer="United States Mortality DataBase, University of California, Berkeley",
    terms="Its user agreement, at usa.mortality.org",
    recognises=_is_us_database,
    read=partial(_read, database="usmdb"),
)
