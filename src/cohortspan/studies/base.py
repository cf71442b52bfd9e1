"""What the papers' analyses share."""

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import random_stream

__all__ = ["MAIN", "YEARS_A_SURVEY_LASTS", "random_stream"]

MAIN = "main"
"""The variant of an analysis that its paper reports first."""

YEARS_A_SURVEY_LASTS = 2
"""How long after its last year a survey can still start a projection."""
MOST_PATHS = 2000
"""The papers' projections hold all their years at once, and more would hardly move a bound."""


def path_count(settings: Settings) -> int:
    return min(settings.simulations, MOST_PATHS)
