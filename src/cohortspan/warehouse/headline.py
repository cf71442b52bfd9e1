"""A release's headline figures: what each one measures, and the years that are worth showing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from cohortspan.warehouse.release import Release

_OWN_HEADLINES = "from marts.release_headlines where release = (select release from marts.release)"


class Measure(NamedTuple):
    """Two figures can be compared only if all of this is the same."""

    name: str
    start_age: int
    end_age: int | None
    health_measure: str | None

    @property
    def label(self) -> str:
        """Its name in words, with its ages."""
        kind = self.name.split("_")[0]
        if self.end_age is not None:
            return f"{kind} years from {self.start_age} to {self.end_age}"
        quantity = "life expectancy" if kind == "life" else f"{kind} life expectancy"
        return f"{quantity} at {self.start_age or 'birth'}"

    @property
    def is_healthy(self) -> bool:
        return self.name.startswith("healthy")

    @property
    def rank(self) -> tuple[bool, bool, int]:
        """Healthy life expectancy leads, at 65 and then at birth."""
        return self.end_age is not None, not self.is_healthy, -self.start_age


class Key(NamedTuple):
    population: str
    measure: str
    sex: str
    year: int


class Figure(NamedTuple):
    measure: Measure
    model: str
    is_projected: bool
    years: float
    lower: float | None
    upper: float | None


Headlines = dict[Key, Figure]


def read_headlines(release: Release) -> Headlines:
    return {
        Key(row["population"], row["measure"], row["sex"], row["year"]): Figure(
            Measure(row["measure"], row["start_age"], row["end_age"], row["health_measure"]),
            row["model"],
            row["is_projected"],
            row["years"],
            row["years_lower"],
            row["years_upper"],
        )
        for row in release.rows(f"{_OWN_HEADLINES} and years is not null order by all")
    }


def by_population(headlines: Headlines) -> dict[str, Headlines]:
    """The US first, and then in the order of the codes."""
    grouped: dict[str, Headlines] = defaultdict(dict)
    for key in sorted(headlines, key=lambda key: (key.population != "USA", key)):
        grouped[key.population][key] = headlines[key]
    return dict(grouped)


def shown_years(own: Headlines) -> list[int]:
    """Of one population: the last observed year, each tenth year that is forecast, and the last."""
    life = {key.year: f.is_projected for key, f in own.items() if not f.measure.health_measure}
    observed = [year for year, is_projected in life.items() if not is_projected]
    projected = [year for year, is_projected in life.items() if is_projected]
    tenths = [year for year in projected if year % 10 == 0]
    return sorted({*sorted(observed)[-1:], *tenths, *sorted(projected)[-1:]})


def leading_measures(given: Iterable[Measure]) -> list[Measure]:
    """Healthy years between two ages stand in only where the whole of life is not covered."""
    measures = sorted(set(given), key=lambda m: (m.rank, str(m)))
    whole = [measure for measure in measures if measure.end_age is None]
    if any(measure.is_healthy for measure in whole):
        return [measure for measure in whole if not measure.name.startswith("unhealthy")]
    return [measure for measure in measures if measure.is_healthy] + whole
