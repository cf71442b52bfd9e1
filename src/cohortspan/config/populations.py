"""The codes of countries and US states, by the names that people give them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Literal

from cohortspan.config.project import code_list

Kind = Literal["country", "state"]
# It is both a country and a US state.
_AMBIGUOUS = "georgia"


def known_code(name: object, kind: Kind | None = None) -> str | None:
    """HMD's code of a country, or the postal code of a state. `kind` is what the name must be.

    ISO and FIPS codes need their kind: DE is Delaware unless it is known to be a country.
    """
    key = _letters(str(name))
    return None if key == _AMBIGUOUS and kind is None else _codes(kind).get(key)


def kind_of(names: Iterable[object]) -> Kind | None:
    """`state` if the names spell out states and no country but the US. That settles Georgia."""
    codes = {known_code(name) for name in names if len(str(name)) > 2} - {None, "USA"}
    return "state" if codes and all(known_code(code, "state") for code in codes) else None


@cache
def _codes(kind: Kind | None) -> dict[str, str]:
    codes: dict[str, str] = {}
    for row in code_list("known_populations"):
        # A table of states often has a row for the nation.
        if kind in (None, row["kind"]) or row["population"] == "USA":
            names = [row["population"], row["name"], *row["other_names"].split("|")]
            if kind:
                names += [*row["iso_codes"].split("|"), row["fips_code"]]
            codes |= {_letters(name): row["population"] for name in names if name}
    return codes


def _letters(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).lower().strip().replace("&", "and")
    return re.sub(r"^the |^0|total population|[^a-z0-9]", "", plain)
