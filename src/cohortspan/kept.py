"""The released path of `runtime.cache`, which users' own dbt models import."""

from cohortspan.runtime.cache import kept_between_builds as kept_between_builds
