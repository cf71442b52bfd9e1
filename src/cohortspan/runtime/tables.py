"""What Python dbt models need to pass tables between DuckDB and the studies."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.runtime.grid import Grid

_ARROW_TYPES = {str: pa.string(), int: pa.int32(), float: pa.float64(), bool: pa.bool_()}
_MOST_ROWS_IN_ONE_PART = 200_000
# DuckDB reads 2,048 parts at a time, and writes 122,880 of them without first logging them.
_ROWS_PER_PART = 4
_SHORT_PIECE = 1000

Rows: TypeAlias = pd.DataFrame | Grid
Part = tuple[str, Rows]
"""Rows, with the name of their table."""
Parts = Iterator[Part]
FrameParts = Iterator[tuple[str, pd.DataFrame]]


class Columns:
    """The columns of a result table. Explicit types keep an empty result the same shape."""

    def __init__(self, **types: type) -> None:
        self.types = types
        self.schema = pa.schema({name: _ARROW_TYPES[kind] for name, kind in types.items()})

    def table(self, *parts: Rows | Sequence[Mapping[str, Any]]) -> pa.Table:
        """Frames, grids or lists of rows, stacked. NaN becomes null; so do absent columns."""
        frames = [p if isinstance(p, Rows) else pd.DataFrame(p) for p in parts]
        tables = [self._convert(frame) for frame in frames if len(frame)]
        stacked = pa.concat_tables(tables or [self.schema.empty_table()])
        # Every short piece would cost DuckDB more than copying it does.
        return stacked if len(stacked) > _SHORT_PIECE * len(tables) else stacked.combine_chunks()

    def stack(self, parts: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
        """Parts of arrays and scalars as one frame. Hundreds of small frames would take seconds."""
        sizes = [max(map(np.size, part.values())) for part in parts]

        def column(name: str, kind: type) -> np.ndarray:
            dtype = object if kind is str else kind
            values: list[Any] = [np.asarray(part.get(name, np.nan), dtype) for part in parts]
            return np.concatenate(list(map(np.broadcast_to, values, sizes)))

        if not parts:
            return self.table().to_pandas()
        return pd.DataFrame({name: column(name, kind) for name, kind in self.types.items()})

    def _convert(self, frame: Rows) -> pa.Table:
        columns: Mapping[Any, Any] = (
            frame.columns() if isinstance(frame, Grid) else {n: c.values for n, c in frame.items()}
        )
        if undeclared := set(columns) - set(self.types):
            raise ValueError(f"undeclared columns: {sorted(undeclared)}")
        given = {name: pa.array(column, from_pandas=True) for name, column in columns.items()}
        arrays = [
            given[field.name].cast(field.type)
            if field.name in given and given[field.name].null_count < len(frame)
            else pa.nulls(len(frame), field.type)
            for field in self.schema
        ]
        return pa.table(arrays, schema=self.schema)


def estimate(*names: str) -> dict[str, type]:
    """Column types for each estimate and its 95% interval."""
    return {name + suffix: float for name in names for suffix in ("", "_lower", "_upper")}


def collect(tables: Mapping[str, Columns], parts: Iterable[Part]) -> dict[str, pa.Table]:
    """Each table, stacked from the parts that carry its name."""
    by_table: dict[str, list[Rows]] = {name: [] for name in tables}
    for name, rows in parts:
        by_table[name].append(rows)
    return {name: columns.table(*by_table[name]) for name, columns in tables.items()}


def labelled(parts: Iterable[Part], **labels: Any) -> Parts:
    """The parts, with a column for each label."""
    return ((name, frame.assign(**labels)) for name, frame in parts)


def bundle(tables: Mapping[str, pa.Table]) -> pa.Table:
    """Several tables as one row of nested columns; the `unpack` macro takes them apart.

    DuckDB holds a whole row in memory, so very long tables are cut into parts, one to a row.
    """
    is_long = max(map(len, tables.values())) > _MOST_ROWS_IN_ONE_PART
    parts = {name: list(_parts(table, is_long)) for name, table in tables.items()}
    count = max(1, *(sum(map(len, own)) for own in parts.values()))
    for name, own in parts.items():
        no_rows = pa.array([], pa.struct(tables[name].schema))
        own.append(pa.ListArray.from_arrays(np.zeros(count - sum(map(len, own)) + 1, int), no_rows))
    return pa.table({name: pa.chunked_array(own) for name, own in parts.items()})


def _parts(table: pa.Table, is_long: bool) -> Iterator[pa.ListArray]:
    """A long table's own memory is used as it lies."""
    for batch in (table if is_long else table.combine_chunks()).to_batches():
        step = _ROWS_PER_PART if is_long else max(len(batch), 1)
        ends = np.arange(0, len(batch) + step, step).clip(max=len(batch))
        yield pa.ListArray.from_arrays(ends, batch.to_struct_array())


def to_frame(relation: Any) -> pd.DataFrame:
    """A `dbt.ref` as pandas, sorted so that results never depend on the order of stored rows.

    Null numbers arrive as NaN, and an integer column that has any becomes float.
    """
    return relation.order("all").to_arrow_table().to_pandas()


def to_people(relation: Any) -> pd.DataFrame:
    """As `to_frame`, for millions of rows: text comes as categories, in sorted order."""

    def encoded(batch: pa.RecordBatch | pa.Table) -> pa.Table:
        columns = [c.dictionary_encode() if c.type == pa.string() else c for c in batch.columns]
        return pa.table(columns, batch.schema.names)

    reader = pa.RecordBatchReader.from_stream(relation.order("all"))
    rows = pa.concat_tables([encoded(reader.schema.empty_table()), *map(encoded, reader)])
    people = rows.to_pandas()
    for name in people.select_dtypes("category"):
        people[name] = people[name].cat.reorder_categories(sorted(people[name].cat.categories))
    return people


def unbundle(relation: Any, table: str) -> pd.DataFrame:
    """As `to_frame`, for one of the tables in another Python model's bundle."""
    return to_frame(relation.select(f"unnest({table}, recursive := true)"))


def to_settings(relation: Any) -> Settings:
    """The build's settings, from `dbt.ref("build_settings")`."""
    return Settings.model_validate_json(relation.select("document").fetchone()[0])
