"""The footer of a CDC WONDER export, which alone says what its rows were restricted to."""

from __future__ import annotations

import re
from dataclasses import dataclass

# WONDER wraps a long parameter over several lines, and only the first begins with its name.
_PARAMETER = re.compile(r"([A-Z0-9][\w /&'-]*):(?: +|$)(.*)")
_LUNG_SITES = {"C34.0", "C34.1", "C34.2", "C34.3", "C34.8", "C34.9"}
_CAUSE = re.compile(r"(ucd - )?icd-10 (codes|113 cause list)")
# Older exports list every parameter, even those that leave nothing out.
_ALL = re.compile(r"All( (?!Other)[A-Z]\w+)*|The United States")
_YEARS = ("year", "years", "year/month")
_HARMLESS = re.compile(
    r"title|group by|show .*|calculate rates per|rate options|standard population|gender|sex"
    r"|data table|populations?( option)?"
    r"|(five-year age groups|ten-year age groups|single-year ages)"
)


@dataclass(frozen=True)
class Query:
    dataset: str
    parameters: dict[str, str]
    """By lower-case name."""

    @classmethod
    def from_footer(cls, notes: list[str]) -> Query | None:
        dataset = next((note for note in notes if note.startswith("Dataset:")), None)
        if dataset is None or "Query Parameters:" not in notes:
            return None
        rest = notes[notes.index("Query Parameters:") + 1 :]
        if "---" not in rest:
            return None
        parameters: dict[str, str] = {}
        name = ""
        for note in rest[: rest.index("---")]:
            if start := _PARAMETER.fullmatch(note):
                name, note = start[1].lower(), start[2]
            parameters[name] = f"{parameters.get(name, '')} {note}".strip()
        return cls(dataset.removeprefix("Dataset:").strip(), parameters)

    def only_year(self) -> int | None:
        """The year of every row, if the query was for just one."""
        chosen = next((self.parameters[name] for name in _YEARS if name in self.parameters), "")
        return int(chosen) if re.fullmatch(r"\d{4}", chosen) else None

    def only_sex(self) -> str | None:
        chosen = self.parameters.get("sex", self.parameters.get("gender", "")).lower()
        return chosen if chosen in ("female", "male") else None

    def cause(self) -> str | None:
        """all_causes or lung_cancer, or None for any other selection of causes."""
        chosen = [value for name, value in self.parameters.items() if _CAUSE.fullmatch(name)]
        if not chosen:
            return "all_causes"
        codes = set(re.findall(r"\b[A-Z]\d\d(?:\.\d)?", " ".join(chosen))) - {"C33"}
        return "lung_cancer" if codes in ({"C34"}, _LUNG_SITES) else None

    def restrictions(self) -> list[str]:
        """The parameters that leave out some of a population's deaths."""
        return [
            name
            for name, value in self.parameters.items()
            if not (_HARMLESS.fullmatch(name) or _CAUSE.fullmatch(name) or _ALL.fullmatch(value))
            and not (name in _YEARS and not re.search(r"[A-Z][a-z]+\.?, \d{4}", value))
        ]
