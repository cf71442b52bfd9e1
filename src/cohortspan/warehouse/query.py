"""Read-only SQL on the current release."""

from __future__ import annotations

import csv
import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, TextIO

import duckdb

from cohortspan.errors import InputError
from cohortspan.warehouse.layout import Layout

_HEADLINE = """
    with headline as (
        select population, sex, year, health_measure, healthy_years, healthy_years_lower,
            healthy_years_upper
        from marts.health_expectancy
        where is_default and is_headline
    )
    select
        population, sex, year,
        if(is_projected, 'projected', 'observed') as basis,
        printf('%.1f', max(remaining_years) filter (age = 0)) as "life at 0",
        printf('%.1f', max(remaining_years) filter (age = 65)) as "life at 65",
        printf('%.1f', any_value(healthy_years)) as "healthy years",
        printf('%.1f-%.1f', any_value(healthy_years_lower), any_value(healthy_years_upper))
            as "95% interval"
    from marts.life_expectancy
    left join headline using (population, sex, year)
    where is_default
    group by population, sex, year, is_projected
    qualify year = max(year) filter (not is_projected) over (partition by population)
        or (is_projected and year % 10 = 0)
    order by population, sex, year
"""


def connect(layout: Layout) -> duckdb.DuckDBPyConnection:
    config: dict[str, Any] = {"autoinstall_known_extensions": False}
    connection = duckdb.connect(layout.current_release_file(), read_only=True, config=config)
    connection.execute("set search_path = 'marts'")
    return connection


def write_query(layout: Layout, sql: str, output_format: str, output: TextIO) -> None:
    with connect(layout) as connection:
        try:
            rows = connection.execute(sql).fetchall()
        except duckdb.Error as error:
            raise InputError(f"The query failed. {error}") from error
        names = [column[0] for column in connection.description or ()]
    if output_format == "csv":
        csv.writer(output, lineterminator="\n").writerows([names, *rows])
    elif output_format == "json":
        records = [dict(zip(names, row, strict=True)) for row in rows]
        print(json.dumps(records, indent=1, default=_to_json), file=output)
    else:
        print(format_table(names, rows), file=output)


def write_headline(layout: Layout, output: TextIO) -> None:
    write_query(layout, _HEADLINE, "table", output)
    with connect(layout) as connection:
        measures = connection.sql(
            "select distinct population, health_measure, start_age, end_age "
            "from marts.health_expectancy where is_headline order by all"
        ).fetchall()
        statuses = connection.sql(
            "select distinct input_origin from marts.analysis_status"
        ).fetchall()
    for population, measure, start_age, end_age in measures:
        print(f"Healthy years: {population}, ages {start_age}-{end_age}, {measure}.", file=output)
    if ("starter",) in statuses:
        print("Starter tables stand in for some inputs: see marts.analysis_status.", file=output)


def format_table(names: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    from tabulate import tabulate

    # Text that looks like a number, such as an ID, is shown as it is.
    text_columns = [i for i in range(len(names)) if any(isinstance(row[i], str) for row in rows)]
    return tabulate(rows, names, floatfmt=".10g", disable_numparse=text_columns or False)


def _to_json(value: Any) -> Any:
    return float(value) if isinstance(value, Decimal) else str(value)
