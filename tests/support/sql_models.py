"""The project's SQL, run on landed files without dbt, whose start-up would outlast these tests."""

import re
import runpy
from functools import cache
from types import SimpleNamespace

import duckdb
import jinja2

from cohortspan.config.project import PROJECT_DIR, load_yaml, raw_tables


@cache
def _files():
    patterns = ("models/**/*.sql", "tests/dbt/*.sql", "seeds/**/*.csv", "python_models/**/*.py")
    return {path.stem: path for pattern in patterns for path in PROJECT_DIR.glob(pattern)}


@cache
def _template(sql):
    macros = {
        path.stem: path
        for pattern in ("macros/*.sql", "macros/catalog/*.sql")
        for path in PROJECT_DIR.glob(pattern)
    }
    del macros["declared_sources"]
    macros["with_relations"] = macros.pop("declared")
    while used := [name for name in macros if f"{name}(" in sql]:
        sql = "".join(macros.pop(name).read_text() for name in used) + sql
    return jinja2.Template(sql)


_ROWS_OF = {
    "analysis_status": "status_rows",
    "data_quality": "quality_rows",
    "published_comparison": "comparison_rows",
}


@cache
def declarations(mart):
    """The entries that a mart of the catalog declares, by topic."""
    [model] = load_yaml(PROJECT_DIR / f"models/marts/catalog/_{mart}.yml")["models"]
    return model["config"]["meta"]


class SqlModels:
    """Builds each model, and those that it refers to, when it is first asked for."""

    def __init__(self, warehouse, *folders, settings=()):
        self.sources = warehouse.land(*folders, settings=settings)
        self._connection = duckdb.connect(config={"threads": 1})
        self._connection.execute(f"attach '{warehouse.layout.working_database}' as w (read_only)")
        self._connection.execute("create schema raw")
        for name in raw_tables():
            self._connection.execute(f"create table raw.{name} as from w.raw.{name}")
        self._connection.execute(
            "detach w; create table build_settings as select "
            "cast(document -> 'populations' as varchar[]) as populations, "
            "cast(document -> 'use_starter' as boolean) as use_starter from raw.build_settings"
        )
        self._built = {"build_settings"}

    def _ref(self, name):
        if name not in self._built:
            if _files()[name].suffix == ".csv":
                sql = f"from read_csv('{_files()[name]}', header = true, sample_size = -1)"
            elif _files()[name].suffix == ".py":
                self._connection.register(f"{name}_rows", self._run_python(name))
                sql = f"from {name}_rows"
            else:
                sql = self._render(_files()[name].read_text())
            self._connection.execute(f"create table {name} as {sql}")
            self._built.add(name)
        return name

    def _render(self, sql, **values):
        return _template(sql).render(
            ref=self._ref,
            source=lambda _, table: f"raw.{table}",
            config=lambda **_: "",
            var=lambda _, default: default,
            declared_sources=_declared_sources,
            modules={"re": re},
            **values,
        )

    def declared(self, mart, *entries):
        """The rows of a catalog mart that some entries, or those of a named topic, give."""
        if isinstance(entries[0], str):
            entries = declarations(mart)[entries[0]]
        sql = f"({{{{ with_relations({_ROWS_OF[mart]}(entry)) }}}})"
        selects = (self._render(sql, entry=entry) for entry in entries)
        return self._connection.sql(" union all by name ".join(selects)).order("all").df()

    def _run_python(self, name):
        dbt = SimpleNamespace(
            ref=lambda other: self._connection.table(self._ref(other)), config=lambda **_: None
        )
        return runpy.run_path(_files()[name])["model"](dbt, self._connection)

    def given(self, name, rows):
        """Let a frame stand in for a model that has not been built yet."""
        self._connection.from_df(rows).create(name)
        self._built.add(name)
        return self

    def __getitem__(self, name):
        return self._connection.sql(f"from {self._ref(name)} order by all").df()

    def counts(self, quality_model):
        """By check: those of the model `<topic>_quality`, or those that the topic declares."""
        topic = quality_model.removesuffix("_quality")
        rows = (
            self[quality_model]
            if quality_model in _files()
            else self.declared("data_quality", topic)
        )
        return rows.groupby("check_name").affected_count.sum().to_dict()

    def refusals(self, topic):
        """The messages with which a `bad_input_` test would stop the build."""
        return " ".join(self[f"bad_input_{topic}"].message.unique())


def _declared_sources():
    return [
        {"name": table.name, "source_name": table.source, "config": {"meta": table.meta}}
        for table in raw_tables().values()
    ]
