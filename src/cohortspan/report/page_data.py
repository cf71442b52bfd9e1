"""All that the page's scripts draw from, packed small."""

from __future__ import annotations

import base64
import gzip
import json
import math
from typing import Any

import pyarrow as pa

from cohortspan.report.answers import Answers
from cohortspan.report.outline import Figure, Outline, Query

# A table prints what it is given, and must round as the sentences do.
_TABLE_DIGITS, _CHART_DIGITS = 10, 6
_STATUSES = Query(sql="from marts.analysis_status order by all")
_SURVEY_BREAKS = Query(
    sql="""
        select population, health_measure, questionnaire_year as year
        from marts.health_prevalence
        group by population, health_measure, year
        qualify year is not null and min(first_year)
            > min(min(first_year)) over (partition by population, health_measure)
        order by all
    """,
    earlier_sql="",
)


def page_data(answers: Answers, outline: Outline) -> str:
    """JSON, compressed and in base 64."""
    record = answers.release.record
    sentences = {"sections": {"__all__": {"findings", "gist"}}}
    data = outline.model_dump(exclude=sentences) | {
        "release": {name: record[name] for name in ("release", "built_at")},
        "shock_years": answers.settings["shock_years"],
        "has_papers": answers.settings["paper_analyses"],
        "survey_breaks": answers.rows(_SURVEY_BREAKS),
        "statuses": answers.rows(_STATUSES),
        "sources": {key: answers.rows(each) for key, each in outline.inputs.items()},
        "results": {figure.name: _result(answers, figure) for figure in outline.figures},
    }
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def _result(answers: Answers, figure: Figure) -> dict[str, Any]:
    table = answers.table(figure)
    digits = _TABLE_DIGITS if figure.kind == "table" else _CHART_DIGITS
    columns = [{"name": name} | _packed(table[name], digits) for name in table.column_names]
    return {"sql": answers.sql(figure), "count": len(table), "columns": columns}


def _packed(column: pa.ChunkedArray, digits: int) -> dict[str, list[Any]]:
    """Estimates as they are, and any other column as its distinct values and positions in them."""
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        figures = column.cast(pa.float64()).to_numpy().tolist()
        return {"values": [float(f"{x:.{digits}g}") if math.isfinite(x) else None for x in figures]}
    coded = column.combine_chunks().dictionary_encode(null_encoding="encode")
    return {"values": coded.dictionary.to_pylist(), "codes": coded.indices.to_numpy().tolist()}
