"""Plain synonyms are understood, and doubtful ones are not guessed."""

import pytest

from cohortspan.config.populations import kind_of
from cohortspan.readers import labels


def test_sexes():
    given = ["F", " Males", "women", "Total", "Both sexes"]
    assert list(map(labels.sex, given)) == ["female", "male", "female", "both", "both"]


def test_ages():
    expected = {
        65: (65, 65),
        "65.0": (65, 65),
        "100+": (100, None),
        "85 years and over": (85, None),
        "1-4": (1, 4),
        "65 to 74 years": (65, 74),
        "<1": (0, 0),
        "Under 5": (0, 4),
    }
    assert {label: labels.age_range(label) for label in expected} == expected


@pytest.mark.parametrize(
    ("meaning", "label"),
    [
        (labels.sex, 1),
        (labels.age_range, "4-Jan"),
        (labels.age_range, "9-5"),
        (labels.age_range, 6.5),
    ],
)
def test_what_is_not_known_is_refused(meaning, label):
    with pytest.raises(ValueError, match="is not a"):
        meaning(label)


def test_populations():
    given = ["United States", "U.S.", "usa", "Japan", "California", "GBR_NP", "Our  pensioners"]
    expected = ["USA", "USA", "USA", "JPN", "CA", "GBR_NP", "Our pensioners"]
    assert list(map(labels.population, given)) == expected


def test_states_and_countries_are_not_confused():
    def by_kind(name):
        return [labels.population(name, kind) for kind in (None, "country", "state")]

    assert by_kind("Georgia") == ["Georgia", "Georgia", "GA"]
    assert by_kind("DE") == ["DE", "DEUTNP", "DE"]
    assert by_kind("06") == ["06", "06", "CA"]
    assert kind_of(["Georgia", "Texas", "United States"]) == "state"
    assert kind_of(["Georgia", "Texas", "Japan"]) is kind_of(["Georgia"]) is None
    with pytest.raises(ValueError, match="would pass for a US state"):
        labels.population("IN", "country")


def test_columns():
    given = ["country", "PopName", "Year", "mx", "Exposures", "Death rate", "qx"]
    expected = ["population", "population", "year", "death_rate", "exposure", "death_rate", None]
    assert list(map(labels.column, given)) == expected
