"""Simulated ACS tables B18101."""

from tests.support.saved_again import delimited


def acs_columns(disabled=200):
    """Each age group has 1,000 ± 100 people, and `disabled` ± 50 plus its line number."""
    columns = {}
    for line in (*range(3, 21, 3), *range(22, 40, 3)):
        values = [(1000, 100), (disabled + line, 50), (1000 - disabled - line, 60)]
        for number, (estimate, margin) in enumerate(values, start=line):
            columns |= {f"B18101_{number:03}E": estimate, f"B18101_{number:03}M": margin}
    return columns


def acs_text(**changes):
    """As the Census Bureau's API gives it."""
    columns = acs_columns() | {"us": 1} | changes
    return delimited([columns, columns.values()])
