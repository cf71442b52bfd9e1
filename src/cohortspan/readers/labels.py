"""The plain synonyms in people's tables: of sexes, ages, populations and column names."""

from __future__ import annotations

import re
import unicodedata

from cohortspan.config.populations import Kind, known_code

_SEXES = {
    "female": "f female females woman women",
    "male": "m male males man men",
    "both": "b t both both_sexes total all all_sexes persons combined",
}
_COLUMNS = {
    "population": "country country_code country_name iso3 iso_code cntry nation entity state "
    "state_code state_name state_abbr state_fips popname pop_name population_name population_code "
    "location location_name geography geo region area province territory jurisdiction",
    "sex": "gender sex_name",
    "year": "calendar_year",
    "age": "age_group age_years",
    "death_rate": "mx m_x nmx death_rates mortality_rate central_death_rate",
    "exposure": "exposures exposure_to_risk person_years",
    "deaths": "death_count",
    "standard_error": "se std_error std_err stderr",
}
_SEX_BY_LABEL = {label: sex for sex, labels in _SEXES.items() for label in labels.split()}
_COLUMN_BY_LABEL = {
    label: column for column, labels in _COLUMNS.items() for label in (column, *labels.split())
}


def snake_case(label: object) -> str:
    """`Self-rated health` as `self_rated_health`."""
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", str(label)).lower()))


def sex(label: object) -> str:
    """`female`, `male` or `both`. Numbers are refused, because producers number them each way."""
    if found := _SEX_BY_LABEL.get(snake_case(label)):
        return found
    raise ValueError(f"{label!r} is not a sex. Write female or male")


def age_range(label: object) -> tuple[int, int | None]:
    """The first and last ages of `65`, `1-4`, `<1` or `85+`. An open group has no last age."""
    text = re.sub(r"\b(aged?|ages|years?|yrs?|old)\b|\s", "", str(label).lower())
    if single := re.fullmatch(r"(\d{1,3})(\.0*)?", text):
        return int(single[1]), int(single[1])
    if last := re.fullmatch(r"(\d{1,3})(?:\+|plus|(?:and|or|&)(?:over|older|above|more|up))", text):
        return int(last[1]), None
    if last := re.fullmatch(r"(?:>=|≥)(\d{1,3})", text):
        return int(last[1]), None
    if first := re.fullmatch(r"(?:<|under|lessthan)([1-9]\d?)", text):
        return 0, int(first[1]) - 1
    group = re.fullmatch(r"(\d{1,3})(?:[-\u2010-\u2015]|to)(\d{1,3})", text)
    if group and int(group[1]) <= int(group[2]):
        return int(group[1]), int(group[2])
    raise ValueError(f"{label!r} is not an age. Write it like 65, 1-4 or 85+")


def population(name: object, kind: Kind | None = None) -> str:
    """The code of a country or US state, such as USA, JPN or CA. Any other name stays as given.

    Georgia is the state only where `kind` says so; see `kind_of_column` and `kind_of`.
    """
    given = " ".join(str(name).split())
    if code := known_code(given, kind):
        return code
    if kind == "country" and known_code(given, "state") == given.upper():
        raise ValueError(f"{given!r} would pass for a US state. Write the country's name")
    return given


def column(name: object) -> str | None:
    """Our name for a column such as `PopName`, `Year`, `mx` or `Exposures`, if we have one."""
    return _COLUMN_BY_LABEL.get(snake_case(name))


def kind_of_column(name: object) -> Kind | None:
    """Whether a column's name says that it holds countries or states."""
    words = snake_case(name).split("_")
    if words[0] in ("country", "cntry", "nation", "iso", "iso3"):
        return "country"
    return "state" if words[0] == "state" else None
