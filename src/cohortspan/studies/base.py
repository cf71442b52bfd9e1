"""What the papers' analyses share."""

from cohortspan.forecast.base import random_stream

__all__ = ["MAIN", "YEARS_A_SURVEY_LASTS", "random_stream"]

MAIN = "main"
"""The variant of an analysis that its paper reports first."""

YEARS_A_SURVEY_LASTS = 2
"""How long after its last year a survey can still start a projection."""
