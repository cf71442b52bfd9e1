"""CISNET's Smoking History Generator tables: initiation and cessation by age and birth cohort."""

from __future__ import annotations

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.readers.base import Count, Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_numbers


def _rates_header(extract: Extract) -> Header | None:
    return find_header(
        extract, lambda names: {"race", "sex", "age"} <= names and any(map(_is_cohort, names))
    )


def _is_cohort(name: str) -> bool:
    return re.fullmatch(r"(18|19|20|21)[0-9]{2}", name) is not None


def _recognises(extract: Extract) -> bool:
    simulated = {"policy_number", "cohort", "smoking_prevalence"}
    return bool(_rates_header(extract) or find_header(extract, simulated.issubset))


def _read(extract: Extract) -> Reading:
    header = _rates_header(extract)
    if header is None:
        return Reading(
            unused_because="It is the output of a policy simulation. Cohort histories need the "
            "Smoking History Generator's initiation and cessation tables."
        )
    cohorts = [name for name in header.names if _is_cohort(name)]
    everyone = read_numbers(extract, header, ["race", "sex", "age", *cohorts])
    wide = everyone.filter(pc.equal(everyone["race"], 0))
    if not len(wide):
        raise extract.error("it has no rows for all races (RACE 0)", "Use the table for all races")
    rates = np.column_stack([wide[name].to_numpy() for name in cohorts])
    kind = _kind(extract, wide["age"].to_numpy(), rates)
    edition = re.search(r"nhis.?(20[0-9]{2})", extract.name.lower())
    rows = {name: np.repeat(wide[name].to_numpy(), len(cohorts)) for name in ("sex", "age", "line")}
    table = pa.table(
        {
            **{name: pa.array(values, from_pandas=True) for name, values in rows.items()},
            "transition": [kind] * rates.size,
            "birth_year": np.tile([int(name) for name in cohorts], len(wide)),
            "rate": pa.array(rates.ravel(), from_pandas=True),
            "last_survey_year": [edition and int(edition[1])] * rates.size,
        }
    )
    by_race = Count("race_rows_dropped", len(everyone) - len(wide), "Rows for a single race.")
    return Reading(
        {"cisnet": table}, {f"CISNET smoking {kind}"}, edition and f"NHIS {edition[1]}", [by_race]
    )


def _kind(extract: Extract, ages: np.ndarray, rates: np.ndarray) -> str:
    """The two tables share a header. People start in their teens, and quit as they age."""
    young, old = np.nansum(rates[(ages >= 15) & (ages < 20)]), np.nansum(rates[ages >= 60])
    if not (young and old):
        raise extract.error("it lacks rates for ages 15-19 or over 60", "Download it again")
    return "initiation" if young > old else "cessation"


FORMAT = Format(
    name="CISNET smoking table",
    producer="CISNET Lung Working Group",
    terms="Non-commercial use, with credit",
    recognises=_recognises,
    read=_read,
)
