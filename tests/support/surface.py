"""All that a user's program can rely on, as one flat mapping from a name to its type.

After a release, record what it added with `python -m tests.support.surface`.
"""

import argparse
import inspect
import json
from importlib import import_module
from pathlib import Path

import cohortspan
from cohortspan.cli import parser
from cohortspan.config.project import PROJECT_DIR, load_yaml
from cohortspan.config.settings import Settings
from cohortspan.readers.user_table import required_columns, user_tables

RECORD = Path(__file__).parents[1] / "stored" / "released_surface.json"
# The manual names these to those who add a source or a model.
NAMED_IN_THE_MANUAL = (
    "cohortspan.cli.main",
    "cohortspan.frames.Columns",
    "cohortspan.frames.bundle",
    "cohortspan.frames.to_frame",
    "cohortspan.frames.to_settings",
    "cohortspan.kept.kept_between_builds",
    "cohortspan.readers.base.Count",
    "cohortspan.readers.base.Format",
    "cohortspan.stats.base.FitError",
    "cohortspan.studies.base.random_stream",
    "cohortspan.workers.in_worker",
)


def surface():
    return dict(sorted([*_marts(), *_user_tables(), *_settings(), *_commands(), *_functions()]))


def _marts():
    for path in PROJECT_DIR.glob("models/marts/**/*.yml"):
        for mart in load_yaml(path).get("models", []):
            [key] = (test["unique_key"] for test in mart["data_tests"] if "unique_key" in test)
            yield f"mart {mart['name']}", "one row per " + ", ".join(key["arguments"]["columns"])
            for column in mart["columns"]:
                yield f"mart {mart['name']}.{column['name']}", column["data_type"]


def _user_tables():
    for table in user_tables():
        for column in table.columns:
            yield f"table {table.name}.{column.name}", column.data_type
            if column.name not in required_columns(table):
                yield f"table {table.name}.{column.name} may be left out", "yes"


def _settings():
    schema = Settings.model_json_schema()

    def fields(node, name):
        if "$ref" in node:
            yield from fields(schema["$defs"][node["$ref"].rpartition("/")[2]], name)
        for option in node.get("anyOf", ()):
            yield from fields(option, name)
        if "type" in node:
            yield f"{name} takes {node['type']}", "yes"
        for value in node.get("enum", ()):
            yield f"{name} takes {value!r}", "yes"
        for bound in ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"):
            if bound in node:
                yield f"{name} {bound}", str(node[bound])
        for key, child in node.get("properties", {}).items():
            yield from fields(child, f"{name}.{key}")
        for kind in ("items", "additionalProperties"):
            if isinstance(node.get(kind), dict):
                yield from fields(node[kind], f"{name}.*")

    return fields(schema, "settings")


def _commands():
    [commands] = (a for a in parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, command in commands.choices.items():
        for action in command._actions:
            for flag in action.option_strings or [action.dest]:
                yield f"command {name} {flag}", f"{type(action).__name__} {action.nargs}"
                for choice in action.choices or ():
                    yield f"command {name} {flag} {choice}", "yes"


def _functions():
    public = [f"cohortspan.{name}" for name in cohortspan.__all__]
    for path in (*public, *NAMED_IN_THE_MANUAL):
        module, _, name = path.rpartition(".")
        value = getattr(import_module(module), name)
        members = vars(value) if inspect.isclass(value) and path in public else {}
        yield from _callable(path, value)
        for member, method in members.items():
            if not member.startswith("_"):
                yield from _callable(f"{path}.{member}", method)


def _callable(path, value):
    yield f"python {path}", type(value).__name__
    if inspect.isfunction(value):
        for place, argument in enumerate(inspect.signature(value).parameters.values()):
            default = "" if argument.default is argument.empty else f" = {argument.default!r}"
            yield f"python {path}({argument.name})", f"argument {place}{default}"


if __name__ == "__main__":
    RECORD.write_text(json.dumps(surface(), indent=0) + "\n")
