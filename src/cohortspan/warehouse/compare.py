"""What differs between two releases: their inputs, how far each headline figure moved, and why."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import duckdb

from cohortspan.warehouse.causes import NEGLIGIBLE_YEARS, Explanation, explain
from cohortspan.warehouse.headline import (
    Figure,
    Headlines,
    Key,
    by_population,
    read_headlines,
    shown_years,
)
from cohortspan.warehouse.notices import Notice, notices_of
from cohortspan.warehouse.release import DUCKDB_CONFIG, Release
from cohortspan.warehouse.release_inputs import ReleaseInputs, known_settings
from cohortspan.warehouse.wording import year_ranges

Rows = list[dict[str, Any]]

_REVISED_CELLS = """
    select
        population, sex, year, age,
        before.death_rate as death_rate_before, after.death_rate as death_rate_after,
        before.exposure as exposure_before, after.exposure as exposure_after
    from before inner join after using (population, sex, year, age)
    where before.death_rate is distinct from after.death_rate or before.exposure != after.exposure
    order by population, sex, year, age
"""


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
    """`change_years` is null unless both have the figure, over the same ages."""
    causes: Rows
    """For each population whose headlines moved, everything that could have moved them."""
    contributions: Rows
    """The years that each cause added to a headline, where that can be computed."""
    notices: list[Notice]


def compare_releases(before: Release, after: Release) -> Comparison:
    covered = [_covered(before), _covered(after)]
    then, now = read_headlines(before), read_headlines(after)
    code_changed = before.record["code_hash"] != after.record["code_hash"]
    explained = dict(_explanations(before, after, then, now, code_changed))
    return Comparison(
        before=before.number,
        after=after.number,
        code_changed=code_changed,
        settings=_changes(known_settings(before), known_settings(after), "setting"),
        files=_changes(_file_hashes(before), _file_hashes(after), "file"),
        newly_covered=_with_year_ranges(covered[1] - covered[0]),
        no_longer_covered=_with_year_ranges(covered[0] - covered[1]),
        revised_cells=_revised_cells(before, after),
        headlines=list(_headline_rows(then, now)),
        causes=[
            {"population": population, "cause": cause, "detail": detail}
            for population, explanation in explained.items()
            for cause, detail in explanation.details.items()
        ],
        contributions=[
            key._asdict() | {"cause": cause, "change_years": years}
            for explanation in explained.values()
            for key, shares in explanation.shares.items()
            for cause, years in shares.items()
        ],
        notices=notices_of(after, before),
    )


def _headline_rows(then: Headlines, now: Headlines) -> Iterator[dict[str, Any]]:
    for key in sorted(then | now):
        before, after = then.get(key), now.get(key)
        if before and after and before.measure.health_measure != after.measure.health_measure:
            yield from (_headline_row(key, before, None), _headline_row(key, None, after))
        else:
            yield _headline_row(key, before, after)


def _headline_row(key: Key, before: Figure | None, after: Figure | None) -> dict[str, Any]:
    measure = next(figure.measure for figure in (after, before) if figure)
    change = None
    if before and after and before.measure == after.measure:
        change = after.years - before.years
    return {
        "population": key.population,
        "measure": key.measure,
        "health_measure": measure.health_measure,
        "sex": key.sex,
        "year": key.year,
        "was_projected": before and before.is_projected,
        "is_projected": after and after.is_projected,
        "years_before": before and before.years,
        "years_after": after and after.years,
        "change_years": change,
        "start_age_before": before and before.measure.start_age,
        "end_age_before": before and before.measure.end_age,
        "start_age_after": after and after.measure.start_age,
        "end_age_after": after and after.measure.end_age,
    }


def _explanations(
    before: Release, after: Release, then: Headlines, now: Headlines, code_changed: bool
) -> Iterator[tuple[str, Explanation]]:
    earlier = by_population(then)
    for population, own in by_population(now).items():
        years = shown_years(own)
        alike = {
            key: figure
            for key, figure in own.items()
            if key.year in years and key in then and then[key].measure == figure.measure
        }
        if any(abs(f.years - then[key].years) > NEGLIGIBLE_YEARS for key, f in alike.items()):
            was = ReleaseInputs.read(before, population, earlier[population])
            inputs = ReleaseInputs.read(after, population, own)
            yield population, explain(was, inputs, then, alike, code_changed)


def _revised_cells(before: Release, after: Release) -> Rows:
    with duckdb.connect(config=DUCKDB_CONFIG) as connection:
        for name, release in (("before", before), ("after", after)):
            with release.connect() as source:
                connection.register(name, source.sql("from observed_death_rates").to_arrow_table())
        return connection.sql(_REVISED_CELLS).to_arrow_table().to_pylist()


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
    return sorted(others + [f"{stem} {year_ranges(found)}" for stem, found in years.items()])
