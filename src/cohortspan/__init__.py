"""Forecasts of life expectancy and healthy years from cohort smoking and obesity."""

from cohortspan.errors import CohortspanError, InputError
from cohortspan.warehouse.release import Release, open_warehouse

__all__ = ["CohortspanError", "InputError", "Release", "open_warehouse"]
