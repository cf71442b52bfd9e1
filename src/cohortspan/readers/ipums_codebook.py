"""The XML (DDI) codebook that IPUMS makes for each extract."""

from __future__ import annotations

import re
from dataclasses import dataclass
from xml.etree import ElementTree

from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.fixed_width import Field

IPUMS = "IPUMS NHIS"
IPUMS_TERMS = "Cite IPUMS NHIS; charge no fee; statistical reporting and analysis only"
_DOWNLOAD_AGAIN = "Download the extract's DDI codebook again"


@dataclass(frozen=True)
class Codebook:
    label: str
    stems: set[str]
    """Its own name and that of the data file that it describes, without endings."""
    collection: str
    made_on: str | None
    is_rectangular: bool
    years: set[int]
    fields: dict[str, Field]
    labels: dict[str, dict[int, str]]
    """For each variable, the label of each code."""

    @property
    def record_length(self) -> int:
        return max(field.end for field in self.fields.values())


def stem(name: str) -> str:
    return name.lower().split(".")[0]


def is_codebook(extract: Extract) -> bool:
    return b"<codeBook" in extract.head_bytes[:2000]


def codebooks_beside(extract: Extract) -> list[Codebook]:
    return [read_codebook(other) for other in extract.companions() if is_codebook(other)]


def read_codebook(extract: Extract) -> Codebook:
    content = extract.content()
    if b"<!ENTITY" in content:
        raise extract.error("it declares XML entities, which no codebook does", _DOWNLOAD_AGAIN)
    try:
        root = ElementTree.fromstring(content)
        variables = {v.attrib["name"].lower(): v for v in root.iterfind("{*}dataDscr/{*}var")}
        fields = {name: _field(name, variable) for name, variable in variables.items()}
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        cause = f"the codebook is damaged or cut off ({error})"
        raise extract.error(cause, _DOWNLOAD_AGAIN) from error
    if not fields:
        raise extract.error("the codebook lists no variables", _DOWNLOAD_AGAIN)
    made = root.find("{*}docDscr//{*}prodDate")
    periods = " ".join(period.get("date", "") for period in root.iterfind(".//{*}timePrd"))
    return Codebook(
        label=extract.label,
        stems={stem(extract.name), stem(root.findtext(".//{*}fileName") or extract.name)},
        collection=root.findtext(".//{*}serName") or IPUMS,
        made_on=None if made is None else made.get("date"),
        is_rectangular=root.find(".//{*}fileStrc[@type='hierarchical']") is None,
        years={int(year) for year in re.findall("[0-9]{4}", periods)},
        fields=fields,
        labels={name: _labels(variable) for name, variable in variables.items()},
    )


def _field(name: str, variable: ElementTree.Element) -> Field:
    place = variable.findall("{*}location")[0].attrib
    field = Field(name, int(place["StartPos"]), int(place["EndPos"]), int(variable.get("dcml", 0)))
    if not (1 <= field.start <= field.end and 0 <= field.decimals <= 20):
        raise ValueError(f"{name.upper()} has an impossible position")
    return field


def _labels(variable: ElementTree.Element) -> dict[int, str]:
    return {
        int(code): category.findtext("{*}labl", "").strip()
        for category in variable.iterfind("{*}catgry")
        if (code := category.findtext("{*}catValu", "").strip()).isdecimal()
    }


def _read(extract: Extract) -> Reading:
    codebook = read_codebook(extract)
    return Reading(
        vintage=codebook.made_on,
        unused_because="It is a codebook, which is read with its .dat or .csv in the same folder.",
    )


FORMAT = Format("IPUMS codebook", IPUMS, IPUMS_TERMS, is_codebook, _read)
