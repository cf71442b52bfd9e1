"""What differs between two releases: their inputs, and how far each headline figure moved."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import duckdb

from cohortspan.warehouse.headline import _OWN_HEADLINES as OWN_HEADLINES
from cohortspan.warehouse.query import format_records
from cohortspan.warehouse.release import DUCKDB_CONFIG, Release

Rows = list[dict[str, Any]]
_MOST_SHOWN = 5

_REVISED_CELLS = """
    select
        population, sex, year, age,
        before.death_rate as death_rate_before, after.death_rate as death_rate_after,
        before.exposure as exposure_before, after.exposure as exposure_after
    from before inner join after using (population, sex, year, age)
    where before.death_rate is distinct from after.death_rate or before.exposure != after.exposure
    order by population, sex, year, age
"""
_HEADLINES = """
    select
        population, measure, health_measure, sex, year,
        before.is_projected as was_projected, after.is_projected as is_projected,
        before.years as years_before, after.years as years_after,
        after.years - before.years as change_years
    from before full join after using (population, measure, health_measure, sex, year)
    order by population, measure, health_measure, sex, year
"""
# Nulls never join, so life expectancy, which has no health measure, borrows the empty name.
_JOINABLE = f"select * replace (coalesce(health_measure, '') as health_measure) {OWN_HEADLINES}"


@dataclass(frozen=True)
class Comparison:
    before: int
    after: int
    code_changed: bool
    settings: Rows
    files: Rows
    newly_covered: list[str]
    no_longer_covered: list[str]
    revised_cells: Rows
    """Death rates or exposures that both releases have, with different values."""
    headlines: Rows


def compare_releases(before: Release, after: Release) -> Comparison:
    covered = [_covered(before), _covered(after)]
    headlines = _join(before, after, _JOINABLE, _HEADLINES)
    return Comparison(
        before=before.number,
        after=after.number,
        code_changed=before.record["code_hash"] != after.record["code_hash"],
        settings=_changes(before.record["settings"], after.record["settings"], "setting"),
        files=_changes(_file_hashes(before), _file_hashes(after), "file"),
        newly_covered=_with_year_ranges(covered[1] - covered[0]),
        no_longer_covered=_with_year_ranges(covered[0] - covered[1]),
        revised_cells=_join(before, after, "from observed_death_rates", _REVISED_CELLS),
        headlines=[row | {"health_measure": row["health_measure"] or None} for row in headlines],
    )


def _join(before: Release, after: Release, selection: str, sql: str) -> Rows:
    with duckdb.connect(config=DUCKDB_CONFIG) as connection:
        for name, release in (("before", before), ("after", after)):
            with release.connect() as source:
                connection.register(name, source.sql(selection).to_arrow_table())
        return connection.sql(sql).to_arrow_table().to_pylist()


def _file_hashes(release: Release) -> dict[str, str]:
    return {source["file"]: source["source_id"] for source in release.record["sources"]}


def _covered(release: Release) -> set[str]:
    # The starter's death rates come from no file, and their years count as much as any.
    years = release.rows("select distinct population, year from observed_death_rates")
    return {subject for source in release.record["sources"] for subject in source["covers"]} | {
        "{population} mortality in {year}".format(**row) for row in years
    }


def _changes(before: dict[str, Any], after: dict[str, Any], kind: str) -> Rows:
    return [
        {
            kind: name,
            "change": "added" if name not in before else "changed" if name in after else "removed",
            "before": before.get(name),
            "after": after.get(name),
        }
        for name in sorted(before | after)
        if before.get(name) != after.get(name)
    ]


def _with_year_ranges(subjects: Iterable[str]) -> list[str]:
    """Subjects that differ only in their closing year, as one: "NHIS 2016-2018, 2020"."""
    years, others = defaultdict(list), []
    for subject in subjects:
        if dated := re.fullmatch(r"(.*(?<!SEQN)) ([12][0-9]{3})", subject):
            years[dated[1]].append(int(dated[2]))
        else:
            others.append(subject)
    return sorted(others + [f"{stem} {_ranges(found)}" for stem, found in years.items()])


def _ranges(years: Iterable[int]) -> str:
    ordered = enumerate(sorted(set(years)))
    runs = [[year for _, year in run] for _, run in groupby(ordered, lambda at: at[1] - at[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def format_comparison(comparison: Comparison) -> str:
    inputs = [
        *(["The code changed."] if comparison.code_changed else []),
        *("Setting {setting}: {before} -> {after}".format(**row) for row in comparison.settings),
        *("File {change}: {file}".format(**row) for row in comparison.files),
        *(f"New: {subject}" for subject in comparison.newly_covered),
        *(f"Gone: {subject}" for subject in comparison.no_longer_covered),
    ]
    title = f"From release {comparison.before} to release {comparison.after}"
    sections = [title, "\n".join(inputs) or "The inputs are the same."]
    sections += _format_revisions(comparison.revised_cells)
    return "\n\n".join([*sections, _format_headlines(comparison.headlines)])


def _format_revisions(cells: Rows) -> Iterator[str]:
    for population, group in groupby(cells, lambda cell: cell["population"]):
        revised = list(group)
        rates = [cell for cell in revised if cell["death_rate_before"] != cell["death_rate_after"]]
        yield (
            f"Revised: {len(revised):,} cells of {population} in "
            f"{_ranges(cell['year'] for cell in revised)}; {len(rates):,} have a new death rate."
        )
        if largest := sorted(rates, key=_deaths_moved, reverse=True)[:_MOST_SHOWN]:
            yield "The largest revisions (--format json lists all):\n" + format_records(largest)


def _deaths_moved(cell: dict[str, Any]) -> float:
    # By rate alone, the few people over 100 would always lead.
    change = abs((cell["death_rate_after"] or 0) - (cell["death_rate_before"] or 0))
    return change * (cell["exposure_after"] or 1)


def _format_headlines(headlines: Rows) -> str:
    if all(row["change_years"] == 0 for row in headlines):
        return "No headline figure moved."
    last_observed = {_series(row): row["year"] for row in headlines if row["is_projected"] is False}
    shown = [
        {name: row[name] for name in ("population", "measure", "health_measure", "sex", "year")}
        | {name: _rounded(row[f"years_{name}"]) for name in ("before", "after")}
        | {"change": _rounded(row["change_years"])}
        for row in headlines
        if row["year"] == last_observed.get(_series(row))
        or (row["year"] % 10 == 0 and (row["is_projected"] or row["was_projected"]))
    ]
    return "Headline figures, in years:\n" + format_records(shown or headlines)


def _series(row: dict[str, Any]) -> tuple[str, ...]:
    return row["population"], row["measure"], row["health_measure"], row["sex"]


def _rounded(years: float | None) -> float | None:
    return None if years is None else round(years, 2) + 0.0
