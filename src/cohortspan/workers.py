"""The released path of `runtime.pool`, which users' own dbt models import."""

from cohortspan.runtime.pool import in_worker as in_worker
