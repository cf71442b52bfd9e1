"""A release's marts in a PostgreSQL schema, with keys and comments, in one transaction."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict
from psycopg.sql import SQL, Composable, Identifier, Literal
from pyarrow import csv
from tqdm import tqdm

from cohortspan.errors import CohortspanError, InputError
from cohortspan.warehouse.release import Mart, Release, quoted_name

_TYPES = {
    "BIGINT": "bigint",
    "BOOLEAN": "boolean",
    "DATE": "date",
    "DOUBLE": "double precision",
    "INTEGER": "integer",
    "TIMESTAMP": "timestamp without time zone",
    "VARCHAR": "text",
}
# Ends the comment of every table that we made. No other table is ever changed.
_MARK = " Exported by cohortspan."
_LONGEST_NAME_BYTES = 63
_NULLS_NOT_DISTINCT_SINCE = 150000
_BATCH_ROWS = 50_000
_NO_HEADER = csv.WriteOptions(include_header=False)


def export_postgres(release: Release, connection_text: str, schema: str) -> None:
    """Readers of the schema see the last export until all of this one has been committed."""
    if not 0 < len(schema.encode()) <= _LONGEST_NAME_BYTES:
        raise InputError(f"--schema must have 1 to {_LONGEST_NAME_BYTES} bytes.")
    try:
        options: dict[str, Any] = {"connect_timeout": 30, **conninfo_to_dict(connection_text)}
    except psycopg.Error:
        # The library's message quotes the text, password and all.
        raise InputError("--postgres takes postgresql://USER@HOST:PORT/DATABASE.") from None
    try:
        with psycopg.connect(**options) as connection:
            _Export(release, connection, schema).run()
    except psycopg.Error as error:
        cause = str(error).strip()
        if password := options.get("password"):
            cause = cause.replace(password, "***")
        raise CohortspanError(f"The export failed, and changed nothing. {cause}") from None


def _type(data_type: str) -> str:
    """A user's own mart may have any type."""
    is_number = data_type.startswith("DECIMAL") or data_type.endswith(("INT", "INTEGER", "FLOAT"))
    return _TYPES.get(data_type, "numeric" if is_number else "text")


class _Export:
    def __init__(self, release: Release, connection: psycopg.Connection[Any], schema: str) -> None:
        self.release = release
        self.connection = connection
        self.schema = schema

    def run(self) -> None:
        self._select("select pg_advisory_xact_lock(hashtext(%s))", f"cohortspan {self.schema}")
        # Even `create schema if not exists` needs a right that a schema's owner may lack.
        if not self._select("select 1 from pg_namespace where nspname = %s", self.schema):
            self._execute("create schema {}", Identifier(self.schema))
        is_ours = dict(
            self._select(
                "select relname, obj_description(pg_class.oid, 'pg_class') like %s from pg_class "
                "join pg_namespace on pg_namespace.oid = relnamespace where nspname = %s",
                f"%{_MARK}",
                self.schema,
            )
        )
        if taken := [name for name in self.release.marts if not is_ours.get(name, True)]:
            raise InputError(
                f"{self.schema}.{taken[0]} exists, and cohortspan did not make it. "
                "Name another schema with --schema."
            )
        for name, ours in is_ours.items():
            if ours and name not in self.release.marts:
                self._execute("drop table {}", Identifier(self.schema, name))
        for name in tqdm(self.release.marts, "Exporting", unit="mart", disable=None, leave=False):
            self._write(self.release.describe(name))

    def _write(self, mart: Mart) -> None:
        table = Identifier(self.schema, mart.name)
        self._execute("create table if not exists {} ()", table)
        # Refilling keeps grants and views, and delete, unlike truncate, lets readers go on.
        self._execute("delete from {}", table)
        self._match_columns(mart, table)
        self._match_key(mart, table)
        self._copy_rows(mart, table)
        self._execute("comment on table {} is {}", table, Literal(mart.description + _MARK))
        for column in mart.columns:
            name = Identifier(self.schema, mart.name, column.name)
            self._execute("comment on column {} is {}", name, Literal(column.description))
        self._execute("analyze {}", table)

    def _match_columns(self, mart: Mart, table: Identifier) -> None:
        wanted = [(column.name, _type(column.data_type)) for column in mart.columns]
        present = self._select(
            "select attname, format_type(atttypid, atttypmod) from pg_attribute "
            "where attrelid = %s::regclass and attnum > 0 and not attisdropped",
            table.as_string(),
        )
        for name, _ in set(present) - set(wanted):
            self._execute("alter table {} drop column {}", table, Identifier(name))
        for name, kind in (column for column in wanted if column not in present):
            self._execute("alter table {} add column {} {}", table, Identifier(name), SQL(kind))

    def _match_key(self, mart: Mart, table: Identifier) -> None:
        """A primary key, or a unique constraint where the key has nulls."""
        columns = SQL(", ").join(map(Identifier, mart.key))
        any_null = " or ".join(f"{quoted_name(name)} is null" for name in mart.key) or "false"
        has_nulls = self.release.rows(f"select 1 from marts.{mart.name} where {any_null} limit 1")
        is_recent = self.connection.info.server_version >= _NULLS_NOT_DISTINCT_SINCE
        unique = "unique nulls not distinct" if is_recent else "unique"
        constraint = Identifier(f"{mart.name}_key")
        present = self._select(
            "select contype = 'u', array(select attname::text from pg_attribute "
            "where attrelid = conrelid and attnum = any(conkey) "
            "order by array_position(conkey, attnum)) "
            "from pg_constraint where conrelid = %s::regclass and conname = %s",
            table.as_string(),
            f"{mart.name}_key",
        )
        # Altering a table shuts its readers out until the commit, so it is done only at need.
        if present == [(bool(has_nulls), mart.key)]:
            return
        self._execute("alter table {} drop constraint if exists {}", table, constraint)
        for column in mart.columns:
            self._execute("alter table {} alter {} drop not null", table, Identifier(column.name))
        if mart.key:
            kind = SQL(unique if has_nulls else "primary key")
            self._execute(
                "alter table {} add constraint {} {} ({})", table, constraint, kind, columns
            )

    def _copy_rows(self, mart: Mart, table: Identifier) -> None:
        columns = SQL(", ").join(Identifier(column.name) for column in mart.columns)
        # Arrow writes the usual types faster than Python can go through their rows.
        is_usual = all(column.data_type in _TYPES for column in mart.columns)
        form = SQL("(format csv, encoding 'utf8')" if is_usual else "")
        statement = SQL("copy {} ({}) from stdin {}").format(table, columns, form)
        with (
            self.release.executing(f"from marts.{mart.name}") as source,
            self.connection.cursor().copy(statement) as copy,
        ):
            if is_usual:
                for batch in source.arrow(_BATCH_ROWS):
                    csv.write_csv(batch, text := io.BytesIO(), _NO_HEADER)
                    copy.write(text.getbuffer())
            else:
                while rows := source.fetchmany(_BATCH_ROWS):
                    for row in rows:
                        copy.write_row(row)

    def _execute(self, template: str, *parts: Composable) -> None:
        self.connection.execute(SQL(template).format(*parts))

    def _select(self, sql: str, *parameters: str) -> Sequence[tuple[Any, ...]]:
        return self.connection.execute(sql, parameters).fetchall()
