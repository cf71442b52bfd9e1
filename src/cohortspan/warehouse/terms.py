"""The terms of use that someone must know before passing a release's figures on."""

from __future__ import annotations

from cohortspan.warehouse.release import Release, rows_if_any
from cohortspan.warehouse.wording import listed

# The first releases did not list the sources behind the starter tables.
_BEHIND_THE_FIRST_STARTER = {"CISNET Lung Working Group", "World Health Organization"}


def terms_warning(release: Release) -> str | None:
    """Names the producers whose data are for non-commercial use, if the release rests on any."""
    sources = rows_if_any(release, "sources")
    producers = {
        source["producer"].split(",")[0]
        for source in sources
        if source.get("is_used") and "non-commercial" in (source["terms"] or "").lower()
    }
    if not any("used_for" in source for source in sources) and any(
        row["input_origin"] == "starter" and row.get("analysis") == "smoking"
        for row in rows_if_any(release, "analysis_status")
    ):
        producers |= _BEHIND_THE_FIRST_STARTER
    if not producers:
        return None
    return f"Data from {listed(sorted(producers))} are for non-commercial use: see marts.sources."
