"""The dashboard in dashboard.yml, as a bundle that Superset imports."""

from __future__ import annotations

import json
import re
import uuid
import zipfile
from pathlib import Path
from typing import Any

import yaml

from cohortspan.config.project import load_yaml
from cohortspan.warehouse.durable import replacing
from cohortspan.warehouse.release import Release

Document = dict[str, Any]
_VERSION = {"version": "1.0.0"}
_GRID_COLUMNS = 12
_ROW_LIMIT = 10_000
_NO_CACHE = -1


def export_superset(release: Release, database_file: Path, path: Path) -> None:
    dashboard = load_yaml(Path(__file__).with_name("dashboard.yml"))
    rows = ([chart for chart in row if _has_marts(release, chart)] for row in dashboard["rows"])
    dashboard["rows"] = [row for row in rows if row]
    bundle = _Bundle(release, database_file)
    documents = {
        "metadata": {"type": "Dashboard"},
        "databases/cohortspan": bundle.database(),
        "dashboards/cohortspan": bundle.dashboard(dashboard),
    }
    for index, chart in enumerate(chart for row in dashboard["rows"] for chart in row):
        documents[f"datasets/cohortspan/{index}"] = bundle.dataset(chart)
        documents[f"charts/{index}"] = bundle.chart(chart)
    with replacing(path) as partial, zipfile.ZipFile(partial, "w") as archive:
        for name, document in documents.items():
            archive.writestr(f"cohortspan/{name}.yaml", yaml.safe_dump(document | _VERSION))


def _has_marts(release: Release, chart: Document) -> bool:
    """A release from an earlier version lacks the newer marts, and goes without their charts."""
    return set(re.findall(r"marts\.(\w+)", chart["sql"])) <= set(release.marts)


class _Bundle:
    def __init__(self, release: Release, database_file: Path) -> None:
        self.release = release
        self.database_file = database_file

    def _id(self, *parts: str) -> str:
        """The same at every export, so that importing again does not make a second dashboard."""
        return str(uuid.uuid5(uuid.NAMESPACE_URL, "/".join(["cohortspan", *parts])))

    def database(self) -> Document:
        return {
            "database_name": "cohortspan",
            "uuid": self._id("database"),
            "sqlalchemy_uri": f"duckdb:///{self.database_file}",
            # A cached result would hide a refresh.
            "cache_timeout": _NO_CACHE,
            "expose_in_sqllab": True,
            "allow_csv_upload": False,
            "extra": {
                "engine_params": {
                    "connect_args": {
                        "read_only": True,
                        # Otherwise anyone with SQL Lab could read the server's other files.
                        "config": {"enable_external_access": False},
                    }
                }
            },
        }

    def dataset(self, chart: Document) -> Document:
        columns = self.release.rows(f"describe {chart['sql']}")
        return {
            "table_name": chart["title"],
            "uuid": self._id("dataset", chart["title"]),
            "database_uuid": self._id("database"),
            "schema": "marts",
            "sql": chart["sql"],
            "columns": [
                {"column_name": c["column_name"], "type": c["column_type"], "groupby": True}
                for c in columns
            ],
            "metrics": [
                # Figures of two populations must never be blended into one line.
                {"metric_name": name, "expression": f'if(count(*) = 1, max("{name}"), null)'}
                for name in chart.get("lines", {}).get("y", [])
            ],
        }

    def chart(self, chart: Document) -> Document:
        parameters, query = _lines(chart["lines"]) if "lines" in chart else _table(chart["table"])
        # The saved query lets Superset's API and scheduled reports run the chart with no browser.
        context = {"queries": [query | {"row_limit": _ROW_LIMIT}], "result_format": "json"}
        return {
            "slice_name": chart["title"],
            "uuid": self._id("chart", chart["title"]),
            "dataset_uuid": self._id("dataset", chart["title"]),
            "viz_type": parameters["viz_type"],
            "params": parameters | {"row_limit": _ROW_LIMIT},
            "query_context": json.dumps(context),
        }

    def dashboard(self, dashboard: Document) -> Document:
        dataset = self._id("dataset", dashboard["filters_from"])
        filters = [_filter(column, dataset) for column in dashboard["filters"]]
        return {
            "dashboard_title": dashboard["title"],
            "uuid": self._id("dashboard"),
            "slug": "cohortspan",
            "published": True,
            "position": self._position(dashboard["rows"]),
            "metadata": {
                "native_filter_configuration": filters,
                "label_colors": dashboard["colours"],
            },
        }

    def _position(self, rows: list[list[Document]]) -> Document:
        position: Document = {"DASHBOARD_VERSION_KEY": "v2"}

        def place(name: str, parents: list[str], **meta: Any) -> list[str]:
            kind = name.split("_")[0]
            position[name] = {"id": name, "type": kind, "children": [], "parents": parents}
            position[name]["meta"] = meta
            if parents:
                position[parents[-1]]["children"].append(name)
            return [*parents, name]

        grid = place("GRID_ID", place("ROOT_ID", []))
        for charts in rows:
            row = place(f"ROW_{len(position)}", grid, background="BACKGROUND_TRANSPARENT")
            for chart in charts:
                place(
                    f"CHART_{len(position)}",
                    row,
                    chartId=len(position),
                    uuid=self._id("chart", chart["title"]),
                    width=_GRID_COLUMNS // len(charts),
                    height=55,
                )
        return position


def _lines(lines: Document) -> tuple[Document, Document]:
    parameters = {
        "viz_type": "echarts_timeseries_line",
        "x_axis": lines["x"],
        "metrics": lines["y"],
        "groupby": lines["by"],
        "x_axis_number_format": "d",
        "y_axis_format": ".1f",
        "truncateXAxis": True,
        "truncateYAxis": True,
        "rich_tooltip": True,
        "showTooltipTotal": False,
        "showTooltipPercentage": False,
    }
    return parameters, {"columns": [lines["x"], *lines["by"]], "metrics": lines["y"]}


def _table(columns: list[str]) -> tuple[Document, Document]:
    order = [[column, True] for column in columns]
    parameters = {
        "viz_type": "table",
        "query_mode": "raw",
        "all_columns": columns,
        "order_by_cols": [json.dumps(item) for item in order],
        "show_cell_bars": False,
    }
    return parameters, {"columns": columns, "orderby": order}


def _filter(column: str, dataset: str) -> Document:
    return {
        "id": f"NATIVE_FILTER-{column}",
        "type": "NATIVE_FILTER",
        "name": column.capitalize(),
        "filterType": "filter_select",
        "targets": [{"datasetUuid": dataset, "column": {"name": column}}],
        "controlValues": {"multiSelect": False, "defaultToFirstItem": True},
        "requiredFirst": True,
        "defaultDataMask": {"extraFormData": {}, "filterState": {}, "ownState": {}},
        "cascadeParentIds": [],
        "scope": {"rootPath": ["ROOT_ID"], "excluded": []},
    }
