"""Whether each loaded source should have had a newer year by now. The limits are dbt's."""

from __future__ import annotations

from typing import Any

from cohortspan.errors import InputError
from cohortspan.warehouse.dbt_run import Dbt
from cohortspan.warehouse.fingerprints import hash_code
from cohortspan.warehouse.layout import Layout
from cohortspan.warehouse.lock import exclusive

# What the `end_of_latest_year` macro gives for a table with no rows.
_NOT_LOADED = "9999"


def check_freshness(layout: Layout) -> list[dict[str, Any]]:
    if not layout.working_database.exists():
        raise InputError(f"{layout.root}: nothing is loaded. Run `cohortspan build` first.")
    with exclusive(layout), Dbt(layout, hash_code()) as dbt:
        results = dbt.source_freshness()
    return [
        {
            "source": result["unique_id"].split(".")[2],
            "latest_year": int(result["max_loaded_at"][:4]),
            "status": "fresh" if result["status"] == "pass" else "overdue",
        }
        for result in sorted(results, key=lambda result: result["unique_id"])
        if not result["max_loaded_at"].startswith(_NOT_LOADED)
    ]
