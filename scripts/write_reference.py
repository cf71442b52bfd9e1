"""Write the pages that list the marts and the user tables, from the dbt project's YAML.

python scripts/write_reference.py
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import jinja2

from cohortspan.config.project import PROJECT_DIR, load_yaml, source_files
from cohortspan.readers.user_table import required_columns, user_tables

_GENERATED = "<!-- Written by scripts/write_reference.py. Edit the YAML under models/. -->"
_MARTS = f"""{_GENERATED}
# The forecast's marts

A mart is a published table, in the schema `marts`. The few on this page answer nearly every
question, and [Questions](questions.md) shows how. Two other pages list [the supporting
marts](marts-supporting.md), which show what the forecast rests on, and [the papers'
marts](marts-papers.md).

These marts hold what was observed in the years that have data, and the default forecast in the
others. `is_projected` tells which. Filter on `is_default` for the baseline, and on `sex`, which is
`female`, `male` or `both`. Shares run from 0 to 1. A column marked ± has its 95% interval in
`<name>_lower` and `<name>_upper`. The same descriptions are comments in the DuckDB file.
"""
_SUPPORTING = f"""{_GENERATED}
# Supporting marts

These tables show what [the forecast](marts.md) rests on: its inputs, the rival models, the
backtests and the checks. Where a table has several models or scenarios, `is_default` marks the
rows to quote. A mart whose inputs are absent is empty, and `analysis_status` says what it needs.
"""
_PAPERS = f"""{_GENERATED}
# The papers' marts

cohortspan grew out of [five studies](../CITATION.cff). Each table here holds what one study's
method says on today's data, so that you can check it or extend it. For the project's own answer,
use [the forecast's marts](marts.md). These are empty when the setting `paper_analyses` is false.
"""
_USER_TABLES = f"""{_GENERATED}
# Your own tables

Put a CSV or xlsx file with these columns in a data folder, under any name. Its header tells which
table it is, and [Getting the data](data.md) says how it is read. A table of estimates is taken
from your own file first, else from your extracts [joined to the starter](starter.md).
`analysis_status` says which was used.
"""


def pages() -> dict[Path, str]:
    texts = {"marts": _MARTS, "marts-supporting": _SUPPORTING, "marts-papers": _PAPERS}
    marts = _marts_by_page()
    texts = {name: _marts_page(opening, marts[name]) for name, opening in texts.items()}
    texts["user-tables"] = _user_tables_page()
    return {PROJECT_DIR / "docs" / f"{name}.md": text for name, text in texts.items()}


def _marts_by_page() -> dict[str, list[Any]]:
    folders = load_yaml(PROJECT_DIR / "dbt_project.yml")["models"]["cohortspan"]["marts"]
    pages = defaultdict(list)
    for path in sorted(PROJECT_DIR.glob("models/marts/*/*.yml")):
        for mart in load_yaml(path).get("models", []):
            group = mart.get("config", {}).get("group", folders[path.parent.name].get("+group"))
            other = "marts-papers" if group == "papers" else "marts-supporting"
            pages["marts" if path.parent.name == "core" else other].append(mart)
    return pages


def _marts_page(opening: str, marts: list[Any]) -> str:
    contents = [(f"[`{mart['name']}`](#{mart['name']})", _summary(_text(mart))) for mart in marts]
    return "\n".join([opening, _table(("mart", "holds"), contents), *map(_mart, marts)])


def _summary(description: str) -> str:
    """Its first sentence, less any statement of the grain."""
    plain = re.sub(r"^One row (per|for) [^.:]*[.:] ", "", description)
    return re.split(r"(?<=[a-z0-9)])\. ", plain[0].upper() + plain[1:])[0].rstrip(".") + "."


def _mart(mart: dict[str, Any]) -> str:
    tests = (test["unique_key"] for test in mart["data_tests"] if "unique_key" in test)
    names = {column["name"] for column in mart["columns"]}
    with_interval = {name for name in names if {f"{name}_lower", f"{name}_upper"} <= names}
    bounds = {name + end for name in with_interval for end in ("_lower", "_upper")}
    rows = [
        (f"`{c['name']}`" + " ±" * (c["name"] in with_interval), c["data_type"], _text(c))
        for c in mart["columns"]
        if c["name"] not in bounds
    ]
    return _section(mart["name"], _text(mart), next(tests)["arguments"]["columns"], "meaning", rows)


def _user_tables_page() -> str:
    declared = {
        table["name"]: table
        for path in source_files()
        for source in load_yaml(path)["sources"]
        for table in source["tables"]
    }
    sections = []
    for table in sorted(user_tables(), key=lambda table: table.name):
        notes = {column["name"]: _text(column) for column in declared[table.name]["columns"]}
        rows = []
        for column in (column for column in table.columns if column.name != "line"):
            note = notes[column.name]
            if "default" in column.meta:
                note += f" Default: `{_as_typed(column.meta['default'])}`."
            elif column.name not in required_columns(table):
                note += " Optional."
            kind = "share" if column.meta.get("share") else column.data_type
            rows.append((f"`{column.name}`", kind, note.strip()))
        name, description = table.name.removeprefix("user_"), _text(declared[table.name])
        sections.append(_section(name, description, table.meta["key"], "note", rows))
    return "\n".join([_USER_TABLES, *sections])


def _as_typed(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _section(
    name: str, description: str, key: list[str], last: str, rows: Iterable[tuple[str, ...]]
) -> str:
    grain = f"One row per {', '.join(f'`{column}`' for column in key)}."
    return f"## {name}\n\n{description}\n\n{grain}\n\n{_table(('column', 'type', last), rows)}"


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = [header, ("---",) * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _text(node: dict[str, Any]) -> str:
    text = jinja2.Template(node.get("description", "")).render(doc=_DOC_BLOCKS.__getitem__)
    return " ".join(text.split())


_DOC_BLOCKS = {
    name: text
    for path in PROJECT_DIR.glob("models/**/*.md")
    for name, text in re.findall(r"{% docs (\w+) %}(.*?){% enddocs %}", path.read_text(), re.S)
}

if __name__ == "__main__":
    for page, text in pages().items():
        page.write_text(text)
        print(page)
