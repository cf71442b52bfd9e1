"""The summaries of a life table that are reported, backtested and decomposed."""

from __future__ import annotations

from dataclasses import dataclass

from cohortspan.config.settings import Settings
from cohortspan.forecast.life_table import years_remaining
from cohortspan.stats.base import Array

PARTIAL = "partial_years"
REMAINING = "remaining_years"
HEADLINE_AGES = (0, 40, 65)


@dataclass(frozen=True)
class Measures:
    names: list[tuple[str, int]]
    """Each measure, and the age that it starts from."""
    end_age: int

    @classmethod
    def headline(cls, settings: Settings) -> Measures:
        remaining = [(REMAINING, age) for age in HEADLINE_AGES]
        return cls([(PARTIAL, settings.start_age), *remaining], settings.end_age)

    def stop(self, measure: str) -> int | None:
        return self.end_age if measure == PARTIAL else None

    def of(self, rates: Array) -> Array:
        """From rates whose last axis is age, to one whose last axis is the measure."""
        return years_remaining(rates, [(age, self.stop(name)) for name, age in self.names])
