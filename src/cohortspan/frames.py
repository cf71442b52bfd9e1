"""The released path of `runtime.tables`, which users' own dbt models import."""

from cohortspan.runtime.tables import *  # noqa: F403
