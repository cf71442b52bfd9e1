"""What a release lacks, and what it has lost or changed since an earlier one, in plain words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, TypedDict

from cohortspan.warehouse.headline import (
    Headlines,
    Key,
    by_population,
    leading_measures,
    read_headlines,
    shown_years,
)
from cohortspan.warehouse.release import Release, rows_if_any
from cohortspan.warehouse.wording import (
    SEX_NAMES,
    bullets,
    in_words,
    listed,
    population_name,
    year_ranges,
)

NOTABLE_YEARS = 0.3
"""A headline that moves by more than this is reported."""

Kind = Literal[
    "forecast_lost", "not_forecast", "headline_moved", "source_changed", "extract_set_aside"
]
_REFITTED = ("smoking", "quality_adjusted")
_ORIGINS = {
    "user_table": "your own table",
    "extracts": "your extracts",
    "starter": "the starter",
    "published": "published figures",
}


class Notice(TypedDict):
    kind: Kind
    population: str
    message: str


def notices_of(release: Release, earlier: Release | None = None) -> list[Notice]:
    """The gravest first."""
    now = by_population(read_headlines(release))
    then = by_population(read_headlines(earlier)) if earlier else {}
    found = [*_lost_forecasts(then, now), *_not_forecast(release, now)]
    if earlier:
        found += _lost_analyses(earlier, release)
        found += _moved_headlines(then, now)
        found += _changed_series(then, now)
        found += _changed_choices(earlier, release)
        found += _changed_origins(earlier, release)
    return [*found, *_set_aside(release)]


def format_notices(notices: Sequence[Notice]) -> str:
    """Each kind keeps a few lines, however many populations there are."""
    messages: dict[str, list[str]] = defaultdict(list)
    for notice in notices:
        messages[notice["kind"]].append(notice["message"])
    lists = [bullets(own, most=5) for own in messages.values()]
    if "headline_moved" in messages:
        lists.append("`cohortspan compare` says why the figures moved.")
    return "\n".join(["Please note (--format json lists all):", *lists]) if lists else ""


def _notice(kind: Kind, population: str, sentence: str) -> Notice:
    message = f"{population_name(population)}: {sentence}"
    return {"kind": kind, "population": population, "message": message}


def _lost_forecasts(then: dict[str, Headlines], now: dict[str, Headlines]) -> Iterator[Notice]:
    for population, own in then.items():
        kept = {key.measure for key, f in now.get(population, {}).items() if f.is_projected}
        lost = [f.measure for key, f in own.items() if f.is_projected and key.measure not in kept]
        if population not in now:
            yield _notice("forecast_lost", population, "it is no longer in the warehouse.")
        elif labels := [measure.label for measure in leading_measures(lost)]:
            yield _notice("forecast_lost", population, f"lost the forecast of {listed(labels)}.")


def _not_forecast(release: Release, now: dict[str, Headlines]) -> Iterator[Notice]:
    statuses = rows_if_any(release, "analysis_status")

    def reason(population: str, analysis: str, part: str | None) -> str:
        notes = [
            row["note"]
            for row in statuses
            if (row.get("population"), row.get("analysis")) == (population, analysis)
            and row["status"] != "complete"
            and part in (None, row["part"])
        ]
        return next(filter(None, notes), "See marts.analysis_status.")

    for population, own in now.items():
        projected = {figure.measure for figure in own.values() if figure.is_projected}
        health = {figure.measure.health_measure for figure in own.values()} - {None}
        if not projected:
            why = reason(population, "life_expectancy", None)
            yield _notice("not_forecast", population, f"no later year is forecast. {why}")
        elif health and not any(measure.is_healthy for measure in projected):
            why = reason(population, "healthy_life_expectancy", health.pop())
            yield _notice("not_forecast", population, f"healthy years have no forecast. {why}")


def _lost_analyses(earlier: Release, release: Release) -> Iterator[Notice]:
    """Results beyond the headlines, such as a second health measure's forecast."""
    then, now = (
        {
            (row["population"], row["analysis"], row["part"]): row
            for row in rows_if_any(one, "analysis_status")
            if "population" in row
        }
        for one in (earlier, release)
    )
    running = {key[:2] for key, row in now.items() if row["status"] != "not_run"}
    populations = {population for population, _ in running}
    lost: dict[str, list[str]] = defaultdict(list)
    for (population, analysis, part), was in then.items():
        if was["status"] == "not_run" or population not in populations:
            continue
        row = now.get((population, analysis, part), was)
        # A part is also called partial when a user's fit fails and the starter's stays in place.
        is_kept = was["input_origin"] == row["input_origin"] == "starter" and analysis in _REFITTED
        if (population, analysis) not in running:
            lost[population].insert(0, in_words(analysis))
        elif row["status"] not in (was["status"], "complete") and not is_kept:
            lost[population].append(f"{in_words(analysis)} ({in_words(part)})")
    for population, names in lost.items():
        sentence = f"lost some or all results of {listed(list(dict.fromkeys(names)))}."
        yield _notice("forecast_lost", population, f"{sentence} See marts.analysis_status.")


def _moved_headlines(then: dict[str, Headlines], now: dict[str, Headlines]) -> Iterator[Notice]:
    """The largest move of each measure. The population that moved most comes first."""
    moved = {name: _largest_moves(then[name], own) for name, own in now.items() if name in then}
    for population in sorted(moved, key=lambda name: -max(moved[name].values(), default=0)):
        before, after = then[population], now[population]
        for key in moved[population]:
            sentence = (
                f"{after[key].measure.label} moved by more than {NOTABLE_YEARS} years, most for "
                f"{SEX_NAMES[key.sex]} in {key.year}: from {before[key].years:.1f} to "
                f"{after[key].years:.1f}."
            )
            yield _notice("headline_moved", population, sentence)


def _largest_moves(before: Headlines, after: Headlines) -> dict[Key, float]:
    years = {*shown_years(before), *shown_years(after)}
    moves = defaultdict(list)
    for key, figure in after.items():
        if key.year in years and key in before and before[key].measure == figure.measure:
            moves[figure.measure].append((abs(figure.years - before[key].years), key))
    largest = (max(moves[measure]) for measure in sorted(moves, key=lambda m: m.rank))
    return {key: size for size, key in largest if size > NOTABLE_YEARS}


def _changed_series(then: dict[str, Headlines], now: dict[str, Headlines]) -> Iterator[Notice]:
    for population in (population for population in now if population in then):
        pair = then[population], now[population]
        observed = [
            {k.year for k, f in own.items() if not (f.is_projected or f.measure.health_measure)}
            for own in pair
        ]
        if gone := observed[0] - observed[1]:
            sentence = f"it no longer has death rates for {year_ranges(gone)}."
            yield _notice("source_changed", population, sentence)
        was, is_now = ({f.measure.health_measure or "" for f in o.values()} - {""} for o in pair)
        if was and is_now and was != is_now:
            sentence = (
                f"health is now judged by {in_words(min(is_now))}, not {in_words(min(was))}, so "
                "healthy years cannot be compared with the earlier release's."
            )
            yield _notice("source_changed", population, sentence)
        was, is_now = (
            {f.model for f in own.values() if f.is_projected and not f.measure.health_measure}
            for own in pair
        )
        if was and is_now and was != is_now:
            sentence = f"the default model is now {min(is_now)}, not {min(was)}."
            yield _notice("source_changed", population, sentence)


def _changed_choices(earlier: Release, release: Release) -> Iterator[Notice]:
    then, now = (
        {
            r["population"]: r["source"]
            for r in rows_if_any(one, "cohort_histories")
            if r["is_default"]
        }
        for one in (earlier, release)
    )
    for population, source in now.items():
        if (was := then.get(population, source)) != source:
            sentence = f"smoking histories now come from {in_words(source)}, not {in_words(was)}."
            yield _notice("source_changed", population, sentence)


def _changed_origins(earlier: Release, release: Release) -> Iterator[Notice]:
    is_detailed = all("input_origins" in one.marts for one in (earlier, release))
    then, now = _origins(earlier, is_detailed), _origins(release, is_detailed)
    changes = defaultdict(list)
    for (population, name), origins in now.items():
        if (was := then.get((population, name), origins)) != origins:
            changes[population, was, origins].append(name)
    for (population, was, origins), names in changes.items():
        sentence = f"the source of {listed(names)} is now {origins}. It was {was}."
        yield _notice("source_changed", population, sentence)


def _origins(release: Release, is_detailed: bool) -> dict[tuple[str, str], str]:
    found = defaultdict(set)
    for row in rows_if_any(release, "input_origins" if is_detailed else "analysis_status"):
        # Published figures stand beside a table of estimates, and are no rival source of it.
        is_beside = is_detailed and row["input_origin"] == "published"
        if row["input_origin"] and "population" in row and not is_beside:
            name = _input_name(row) if is_detailed else _input_name(row, "analysis", "part")
            found[row["population"], name].add(row["input_origin"])
    return {
        key: listed([words for origin, words in _ORIGINS.items() if origin in origins])
        for key, origins in found.items()
    }


def _input_name(row: dict[str, str], table: str = "estimate", part: str = "series") -> str:
    return in_words(row[table]) + (f" ({in_words(row[part])})" if row[part] else "")


def _set_aside(release: Release) -> Iterator[Notice]:
    names = defaultdict(list)
    for row in rows_if_any(release, "input_origins"):
        if row["set_aside_count"]:
            names[row["population"]].append(_input_name(row))
    for population, own in names.items():
        sentence = (
            f"the starter has a larger sample than your extracts for some of {listed(own)}, and "
            "was kept there. See marts.input_origins; use_starter=false builds without it."
        )
        yield _notice("extract_set_aside", population, sentence)
