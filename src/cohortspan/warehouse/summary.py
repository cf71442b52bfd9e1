"""What a build prints: the headline figures, and then what its user should know about them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cohortspan.warehouse.headline import (
    Figure,
    Headlines,
    Key,
    Measure,
    by_population,
    leading_measures,
    read_headlines,
    shown_years,
)
from cohortspan.warehouse.notices import Notice, format_notices
from cohortspan.warehouse.query import format_table
from cohortspan.warehouse.release import Release, rows_if_any
from cohortspan.warehouse.terms import terms_warning
from cohortspan.warehouse.wording import SEX_NAMES, in_words, listed, name_and_code, population_name

_MOST_IN_FULL = 2
_MOST_IN_BRIEF = 20
_YEAR_IN_BRIEF = 2040


def format_summary(release: Release, notices: Sequence[Notice]) -> str:
    headlines = read_headlines(release)
    populations = by_population(headlines)
    if not populations:
        tables = ["No forecast: see marts.analysis_status."]
    elif len(populations) <= _MOST_IN_FULL:
        tables = [_in_full(population, own) for population, own in populations.items()]
    else:
        tables = [_in_brief(populations)]
    notes = "\n".join(_notes(release, headlines, len(populations) <= _MOST_IN_FULL))
    return "\n\n".join(filter(None, [*tables, notes, format_notices(notices)]))


def _in_full(population: str, own: Headlines) -> str:
    measures = leading_measures(figure.measure for figure in own.values())
    rows = []
    for sex in ("female", "male"):
        for year in shown_years(own):
            figures = [own.get(Key(population, measure.name, sex, year)) for measure in measures]
            # Life expectancy comes last, and is known in every year that is shown.
            basis = "projected" if figures[-1] and figures[-1].is_projected else "observed"
            rows.append([SEX_NAMES[sex], year, basis, *map(_with_interval, figures)])
    names = ["sex", "year", "basis", *(_heading(measure) for measure in measures)]
    return f"{name_and_code(population)}\n{format_table(names, rows)}"


def _in_brief(populations: dict[str, Headlines]) -> str:
    every = leading_measures(f.measure for own in populations.values() for f in own.values())
    measures = list({measure.name: measure for measure in every}.values())
    rows = []
    for population, own in list(populations.items())[:_MOST_IN_BRIEF]:
        years = shown_years(own)
        year = min(years, key=lambda year: abs(year - _YEAR_IN_BRIEF))
        cells = [
            [own.get(Key(population, measure.name, sex, year)) for sex in ("female", "male")]
            for measure in measures
        ]
        pairs = [" / ".join(f"{f.years:.1f}" for f in cell if f) for cell in cells]
        basis = "projected" if any(f and f.is_projected for f in cells[-1]) else "observed"
        rows.append([name_and_code(population), year, basis, *pairs])
    table = format_table(["population", "year", "basis", *map(_heading, measures)], rows)
    left_out = len(populations) - len(rows)
    return table + f"\nAnd {left_out} more populations." * (left_out > 0)


def _heading(measure: Measure) -> str:
    """On two lines, so that four columns fit a terminal."""
    first, _, rest = measure.label.replace("life expectancy", "life_expectancy", 1).partition(" ")
    if measure.is_healthy:
        second, _, rest = rest.replace("_", " ").partition(" ")
        first = f"{first} {second}"
    return f"{first.replace('_', ' ')}\n{rest}"


def _with_interval(figure: Figure | None) -> str:
    if figure is None:
        return ""
    bounds = "" if figure.lower is None else f" ({figure.lower:.1f}-{figure.upper:.1f})"
    return f"{figure.years:.1f}{bounds}"


def _notes(release: Release, headlines: Headlines, is_in_full: bool) -> Iterator[str]:
    if not is_in_full:
        yield "Figures are in years, for women / men. marts.release_headlines has the intervals."
    elif headlines:
        yield "Figures are in years, with 95% intervals."
    judged: dict[str, set[str]] = {}
    for key, figure in headlines.items():
        if figure.measure.health_measure:
            judged.setdefault(figure.measure.health_measure, set()).add(key.population)
    for health_measure, populations in sorted(judged.items()):
        names = listed(sorted(map(population_name, populations)), most=3)
        yield f"Health is judged by {in_words(health_measure)} ({names})."
    if unjudged := {key.population for key in headlines}.difference(*judged.values()):
        names = listed(sorted(map(population_name, unjudged)), most=3)
        yield f"Healthy years need a health survey, and there is none for {names}."
    if any(row["input_origin"] == "starter" for row in rows_if_any(release, "analysis_status")):
        yield "Starter tables stand in for some inputs: see marts.analysis_status."
    if warning := terms_warning(release):
        yield warning
