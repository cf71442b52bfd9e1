"""Files that are recognised, but that no analysis uses yet."""

from cohortspan.readers.base import Format, Reading

_OPENINGS = ("Region Name,",)

FORMAT = Format(
    name="Not yet read",
    producer="Unknown",
    terms="Unknown",
    recognises=lambda extract: extract.head_lines[0].startswith(_OPENINGS),
    read=lambda extract: Reading(unused_because="No analysis uses it yet."),
)
