"""A file that has been saved again in another ordinary way gives the very same rows."""

import pytest

from tests.support.hmd_files import hmd_text, life_table_text
from tests.support.nhis_files import simulated_people
from tests.support.reading import rows
from tests.support.saved_again import WAYS, delimited
from tests.support.writing import write

USER_TABLE = [
    ["population", "Sex", "year", "age", "Death rate", "exposure"],
    ["USA", "female", "2000", "0", "0.0062", "1.234"],
    ["USA", "Male", "2000", "1", "1.25", ""],
]


def _in_cells(text):
    title, _, *lines = text.splitlines()
    return [title.split("\t"), *(line.split() for line in lines)]


def _ipums():
    people = simulated_people(count=30).astype(str)
    return [list(people), *people.to_numpy().tolist()]


TABLES = {
    "user_death_rates": USER_TABLE,
    "hmd": _in_cells(hmd_text("Mx", years=[2000])),
    "nhis_ipums": _ipums(),
    "nhis_nchs": [
        ["SRVY_YR", "HHX", "WTFA_A", "AGEP_A", "SEX_A", "PHSTAT_A", "SMKAGE_A"],
        ["2021", "1234", "5423.324", "50", "1", "2", ""],
        ["2021", "1235", "812.125", "85", "2", "5", "17"],
    ],
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", TABLES)
def test_a_table_saved_again(tmp_path, name, way):
    expected = rows(write(tmp_path / "plain.csv", delimited(TABLES[name])), name)
    found = rows(write(tmp_path / "saved", WAYS[way](TABLES[name])), name)
    assert found == expected
    assert len(found) >= len(TABLES[name]) - 2


EDITS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "utf-16": lambda text: text.encode("utf-16"),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "tabs": lambda text: text.replace("    ", "\t"),
    "decimal commas": lambda text: text.replace(".", ","),
    "a note on top": lambda text: "Downloaded on Monday\n" + text,
    "double spaced": lambda text: text.replace("\n", "\n\n"),
    "each line quoted": lambda text: delimited([line] for line in text.splitlines()),
    "split at blanks": lambda text: delimited(line.split() for line in text.splitlines()),
}


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("text", [hmd_text("Deaths"), life_table_text("male")], ids=["Dx", "lt"])
def test_an_hmd_file_saved_again(tmp_path, text, edit):
    expected = rows(write(tmp_path / "plain.txt", text), "hmd")
    assert rows(write(tmp_path / "saved.txt", EDITS[edit](text)), "hmd") == expected
    assert expected[0]["population"] == "USA"
    assert str(expected[0]["vintage"]) == "2021-03-17"
