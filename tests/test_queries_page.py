"""Every query that the manual recommends has an answer, and its Python example runs."""

import re

import pytest

from cohortspan import open_warehouse
from cohortspan.project import PROJECT_DIR


def blocks(page, language):
    text = (PROJECT_DIR / "docs" / page).read_text()
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "sql", blocks("queries.md", "sql"), ids=lambda sql: sql.split("marts.")[1].split()[0]
)
def test_a_query_has_an_answer(starter_warehouse, sql):
    assert open_warehouse(starter_warehouse.root).rows(sql)


def test_the_python_example(starter_warehouse):
    [example], names = blocks("bi.md", "python"), {}
    exec(example.replace('"warehouse"', repr(str(starter_warehouse.root))), names)
    assert len(names["at_65"]) == len(names["life"].query("is_default and age == 65")) > 0
