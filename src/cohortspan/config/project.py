"""Where the dbt project is, and the raw tables that it declares."""

from __future__ import annotations

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE_DIR = Path(__file__).resolve().parents[1]
_INSTALLED = PACKAGE_DIR / "dbt_project"
PROJECT_DIR = _INSTALLED if _INSTALLED.is_dir() else PACKAGE_DIR.parents[1]
PROJECT_PARTS = (
    "dbt_project.yml",
    "profiles.yml",
    "examples/scenarios.toml",
    "expectations",
    "macros",
    "models",
    "python_models",
    "seeds",
    "tests/dbt",
)


@dataclass(frozen=True)
class RawColumn:
    name: str
    data_type: str
    meta: dict[str, Any]


@dataclass(frozen=True)
class RawTable:
    """A table of the `raw` schema, as its `_sources.yml` declares it."""

    source: str
    name: str
    columns: tuple[RawColumn, ...]
    meta: dict[str, Any]


def load_yaml(path: Path) -> Any:
    import yaml

    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(path.read_text(encoding="utf-8"), Loader=loader)


@cache
def code_list(name: str) -> list[dict[str, str]]:
    """The rows of a seed in `seeds/codes`, for the readers that need it before dbt runs."""
    with (PROJECT_DIR / "seeds/codes" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def source_files() -> list[Path]:
    return sorted(PROJECT_DIR.glob("models/staging/*/_*sources.yml"))


@cache
def raw_tables() -> dict[str, RawTable]:
    """Every raw table by name. The dbt sources are the one place that defines their columns."""
    return {
        table["name"]: RawTable(
            source["name"],
            table["name"],
            tuple(RawColumn(c["name"], c["data_type"], _meta(c)) for c in table["columns"]),
            _meta(table),
        )
        for path in source_files()
        for source in load_yaml(path)["sources"]
        for table in source["tables"]
    }


def _meta(node: dict[str, Any]) -> dict[str, Any]:
    return node.get("config", {}).get("meta", {})
