"""Codes, years and lists as they are said in a sentence."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from itertools import groupby

from cohortspan.config.project import code_list

SEX_NAMES = {"female": "women", "male": "men", "both": "both sexes"}
_LINE_WIDTH = 100
_SPELLINGS = {
    "bmi": "BMI",
    "brfss": "BRFSS",
    "cisnet": "CISNET",
    "nhanes": "NHANES",
    "nhis": "NHIS",
    "acs": "ACS",
}


def population_name(code: str) -> str:
    """From our own list, so that releases from before `population_names` have names too."""
    names = (row["name"] for row in code_list("known_populations") if row["population"] == code)
    return next(names, code)


def name_and_code(population: str) -> str:
    name = population_name(population)
    return name if name == population else f"{name} ({population})"


def in_words(code: str) -> str:
    words = code.replace("self_rated", "self-rated").replace("_", " ").split()
    return " ".join(_SPELLINGS.get(word, word) for word in words)


def listed(items: Sequence[str], most: int = 5) -> str:
    """As "a, b and c", or "a, b and 7 more"."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def year_ranges(years: Iterable[int]) -> str:
    """As "2016-2018, 2020"."""
    ordered = enumerate(sorted(set(years)))
    runs = [[year for _, year in run] for _, run in groupby(ordered, lambda at: at[1] - at[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def bullets(sentences: Sequence[str], most: int = 8) -> str:
    """A list that stays short."""
    if len(sentences) > most:
        sentences = [*sentences[: most - 1], f"And {len(sentences) - most + 1} more."]
    return "\n".join(
        textwrap.fill(
            sentence,
            _LINE_WIDTH,
            initial_indent="- ",
            subsequent_indent="  ",
            break_long_words=False,
            break_on_hyphens=False,
        )
        for sentence in sentences
    )
