import math
from datetime import datetime
from decimal import Decimal

import duckdb
import psycopg
import pytest
from psycopg.sql import SQL, Identifier

from cohortspan import open_warehouse
from cohortspan.export import postgres as exporting

pytestmark = pytest.mark.xdist_group("postgres")


@pytest.fixture
def export(command, stored, postgres_url):
    arguments = ("export", "--warehouse", stored, "--postgres", postgres_url)
    return lambda *others, **options: command(*arguments, *others, **options)


def one(postgres, sql, *parameters):
    return postgres.execute(sql, parameters).fetchone()[0]


def test_every_mart_arrives_with_its_key_and_comments(
    starter_warehouse, command, postgres, postgres_url
):
    command("export", "--warehouse", starter_warehouse.root, "--postgres", postgres_url)
    release = open_warehouse(starter_warehouse.root)
    for mart in map(release.describe, release.marts):
        table = f"marts.{mart.name}"
        with release.executing(f"from {table}") as result:
            assert set(postgres.execute(f"table {table}")) == set(result.fetchall())
        assert mart.description in one(postgres, "select obj_description(%s::regclass)", table)
        for position, column in enumerate(mart.columns, start=1):
            comment = one(postgres, "select col_description(%s::regclass, %s)", table, position)
            assert comment == column.description
        key = "select pg_get_constraintdef(oid) from pg_constraint where conname = %s"
        declared = one(postgres, key, f"{mart.name}_key").replace('"', "")
        assert declared.endswith(f"({', '.join(mart.key)})")


def test_keys_hold_even_where_they_have_nulls(export, postgres):
    export()
    for table, rows in (("sources", "true"), ("release_headlines", "health_measure is null")):
        with pytest.raises(psycopg.errors.UniqueViolation):
            postgres.execute(f"insert into marts.{table} select * from marts.{table} where {rows}")


def test_readers_see_the_old_release_until_all_of_the_new(export, postgres, monkeypatch):
    export("--release", 1)
    postgres.execute("create view mine as select count(*) from marts.observed_death_rates")
    postgres.execute("set lock_timeout = '20s'")
    seen, write = [], exporting._Export._write

    def write_and_look(self, mart):
        write(self, mart)
        seen.append(one(postgres, "table mine"))

    monkeypatch.setattr(exporting._Export, "_write", write_and_look)
    export()
    assert (seen, one(postgres, "table mine")) == ([3, 3, 3, 3], 4)


def test_a_failure_in_the_last_table_changes_none(export, postgres):
    export("--release", 1)
    postgres.execute("alter table marts.sources add check (row_count < 4)")
    assert "changed nothing" in export(status=1).err
    assert one(postgres, "select release from marts.release") == 1
    assert one(postgres, "select count(*) from marts.observed_death_rates") == 3


def test_new_columns_and_awkward_text_arrive(export, postgres, stored):
    schema, text = 'a"; drop schema public; -- 100%s {}', "'); \\N\t\n=é"
    export("--schema", schema)
    with duckdb.connect(stored / "releases/0002/cohortspan.duckdb") as release:
        release.execute("alter table marts.sources add column note varchar")
        release.execute("update marts.sources set note = ?", [text])
    export("--schema", schema)
    found = postgres.execute(SQL("select note from {}.sources").format(Identifier(schema)))
    assert found.fetchall() == [(text,)]


@pytest.mark.parametrize(
    ("kind", "value"),
    [
        *(("varchar", text) for text in ("", None, "\\.", 'a "b",\r\n\\.\n')),
        *(("double", number) for number in (0.1 + 0.2, 5e-324, -math.inf, None)),
        ("timestamp", datetime(2026, 1, 2, 3, 4, 5, 678901)),
        ("decimal(18, 3)", Decimal("1.250")),
    ],
)
def test_a_value_arrives_as_it_is(export, postgres, stored, kind, value):
    with duckdb.connect(stored / "releases/0002/cohortspan.duckdb") as release:
        release.execute(f"alter table marts.sources add column added {kind}")
        release.execute("update marts.sources set added = ?", [value])
    export()
    assert postgres.execute("select added from marts.sources").fetchall() == [(value,)]


def test_other_peoples_tables_are_left_alone(export, postgres):
    postgres.execute("create schema marts; create table marts.sources as select 1")
    assert "cohortspan did not make it" in export(status=2).err
    postgres.execute("alter table marts.sources rename to theirs")
    export()
    assert one(postgres, "table marts.theirs") == 1


def test_a_password_is_never_shown(command, stored, postgres_server):
    wrong_database = postgres_server.replace("owner@", "owner:hunter2@") + "/absent"
    for url, status in ((wrong_database, 1), (f"{wrong_database}?hunter2", 2)):
        printed = command("export", "--warehouse", stored, "--postgres", url, status=status)
        assert "hunter2" not in printed.err
