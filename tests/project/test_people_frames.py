import duckdb
import pytest

from cohortspan.runtime.tables import to_frame, to_people


@pytest.mark.parametrize("rows", [0, 6])
def test_people_are_the_same_rows_with_text_as_sorted_categories(rows):
    relation = duckdb.sql(f"select n, ['c', 'a', null][n % 3 + 1] as label from range({rows}) t(n)")
    people = to_people(relation)
    assert list(people.label.cat.categories) == ["a", "c"][:rows]
    assert people.astype(object).fillna("").equals(to_frame(relation).astype(object).fillna(""))
