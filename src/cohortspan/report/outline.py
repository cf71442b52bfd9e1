"""What the report says and shows, as the YAML files beside this one declare it."""

from __future__ import annotations

from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict

from cohortspan.config.project import load_yaml

_FOLDER = Path(__file__).parent


class _Declared(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Input(_Declared):
    """Data that figures rest on: the rows of `analysis_status` that say where it came from."""

    name: str
    analysis: str
    parts: str = ".*"  # A regular expression.
    # A figure then rests only on the parts that this column of its rows names.
    part_column: str | None = None
    source: str | None = None
    unused_by: list[str | None] = []  # Models. Observed rows may have None.
    # Whether its status note, which may say that it is a subsample, stands under every figure.
    is_always_noted: bool = False


class Finding(_Declared):
    """A Jinja sentence for each row of a query, which has a `population` column."""

    sql: str
    text: str


class Axis(_Declared):
    column: str
    title: str = ""
    format: str = ""  # d3's, such as .1f or .0%
    log: bool = False
    reference: float | None = None


class Figure(_Declared):
    """A query and how to show its rows.

    These columns of the result have a meaning of their own:

    - `population` follows the page's choice of population.
    - `<value>_lower` and `<value>_upper` are drawn as an interval.
    - `is_projected` makes a line dotted.
    - `is_default` picks the first model or source shown, and `is_headline` the health measure.
    - `note` is printed under a chart.

    A row whose value for a control is null is shown whatever is chosen.
    """

    name: str
    title: str
    caption: str = ""
    kind: Literal["lines", "areas", "bars", "dots", "surface", "table"] = "lines"
    sql: str
    controls: list[str] = []
    initial: dict[str, str | int] = {}
    along: Axis | None = None
    value: Axis | None = None
    up: Axis | None = None  # A surface's second dimension.
    formats: dict[str, str] = {}  # Of a table's columns.
    # A control on either of these also offers all their values at once.
    series: str | None = None
    panels: str | None = None
    shared_scale: bool = True
    rests_on: list[str] = []


class Section(_Declared):
    name: str
    title: str
    introduction: str = ""
    findings: list[Finding] = []
    # Shown in place of empty figures, with the notes of those inputs that are not complete.
    needs: str
    needs_inputs: list[str] = []
    figures: list[Figure]


class Outline(_Declared):
    sections: list[Section]
    inputs: dict[str, Input]
    # Words for column names and for coded values. Controls and legends keep the values' order.
    columns: dict[str, str]
    values: dict[str, dict[str, str]]


def read_outline() -> Outline:
    sections = [load_yaml(path) for path in sorted(_FOLDER.glob("sections/*.yml"))]
    return Outline(
        sections=sections,
        inputs=load_yaml(_FOLDER / "inputs.yml"),
        **load_yaml(_FOLDER / "labels.yml"),
    )
