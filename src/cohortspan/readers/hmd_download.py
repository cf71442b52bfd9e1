"""The rest of an HMD download: inputs, notes and working files, known by where they lie."""

from __future__ import annotations

import re
from pathlib import Path

from cohortspan.readers.base import Extract, Format, Reading

_FOLDER = re.compile(
    r"(?:^|[/\\!])((?i:InputDB|LexisDB)|R?STATS|DOCS|CHECKS)[/\\](?:[^/\\!]+[/\\])?[^/\\!]+$"
)
_NEEDED_NAME = re.compile(
    r"(?i)(?:\w+[._])?(?:Mx|Deaths|Exposures|[fm]ltper)_1x1\.txt|\w+_[fm]ltper_1x1\.csv"
)
_OTHER_NAME = re.compile(
    r"(?i)(?:\w+[._])?(?:(?:c?Mx|Deaths|c?Exposures|[bfm]lt(?:per|coh))_(?!1x1\.)(?:\d+x\d+|lexis)"
    r"|(?:cMx|cExposures|bltper|[bfm]ltcoh)_1x1|E0(?:per|coh)\w*)\.(?:txt|csv)"
)


def folder_of(label: str) -> str | None:
    """The folder of an HMD download that a path or an archive's member is in, if any."""
    found = _FOLDER.search(label)
    if not found:
        return None
    # Anyone may have a folder named DOCS, so it must lie beside HMD's tables.
    beside = Path(label[: found.start(1)], "STATS")
    is_hmd_s = found[1].lower().endswith("db") or "!" in label or any(beside.glob("*_1x1.txt"))
    return found[1] if is_hmd_s else None


def is_needed(extract: Extract) -> bool:
    """Whether its name is that of a file that gives death rates, so that damage must be told."""
    return bool(_NEEDED_NAME.fullmatch(extract.name))


def is_side_file(extract: Extract) -> bool:
    is_placed = folder_of(extract.label) or _OTHER_NAME.fullmatch(extract.name)
    return bool(is_placed) and not is_needed(extract)


FORMAT = Format(
    name="HMD's other files",
    producer="Human Mortality Database",
    terms="See mortality.org; its input data keep their providers' terms",
    recognises=is_side_file,
    read=lambda extract: Reading(
        unused_because="It comes with HMD's download, but holds no period rates by single age."
    ),
)
