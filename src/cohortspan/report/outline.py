"""What the report says and shows, as the YAML files beside this one declare it."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict

from cohortspan.config.project import load_yaml

_FOLDER = Path(__file__).parent


class _Declared(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Query(_Declared):
    sql: str = ""
    # Used in its place on a release from before the core's marts.
    earlier_sql: str | None = None


class Input(Query):
    """Data that figures rest on: the rows of `analysis_status` that say where it came from.

    A query may give each `population` a `source` of its own.
    """

    name: str = ""
    analysis: str
    parts: str = ".*"  # A regular expression.
    # A figure then rests only on the parts that this column of its rows names, and
    # each is called by its own label.
    part_column: str | None = None
    source: str | None = None
    unused_by: list[str | None] = []  # Models. Observed rows may have None.


class Finding(Query):
    """A Jinja sentence for each row of a query, which has a `population` column.

    The query may read the table `shock_years`.
    """

    text: str
    # The query may read this figure's rows as `figure`, so that sentence and chart agree.
    of_figure: str | None = None
    term: str = ""  # With one, the sentence is an entry in a list of terms.
    small_print: str = ""  # Under such an entry.
    is_warning: bool = False


class Axis(_Declared):
    column: str
    title: str = ""
    format: str = ""  # d3's, such as .1f or .0%
    log: bool = False
    reference: float | None = None


class Dots(_Declared):
    """A column that is drawn as dots around a line."""

    column: str
    name: str


class Figure(Query):
    """A query and how to show its rows.

    These columns of the result have a meaning of their own:

    - `population` follows the page's choice of population, unless the figure compares them.
    - `<value>_lower` and `<value>_upper` are drawn as an interval.
    - `is_projected` makes a line dotted.
    - `is_default` picks the first model or source shown, and `is_headline` the health measure.
    - `note` is printed under a chart, and `title` replaces the figure's own.

    A row whose value for a control is null is shown whatever is chosen. A control on `age` adds
    the chosen age to the title.
    """

    name: str
    title: str
    caption: str = ""
    kind: Literal["lines", "areas", "bars", "dots", "surface", "table"] = "lines"
    controls: list[str] = []
    initial: dict[str, str | int] = {}
    along: Axis | None = None
    value: Axis | None = None
    up: Axis | None = None  # A surface's second dimension.
    dots: Dots | None = None
    formats: dict[str, str] = {}  # Of a table's columns.
    hidden: list[str] = []  # Columns that only a table's CSV has.
    # A control on either of these also offers all their values at once.
    series: str | None = None
    panels: str | None = None
    one_line_per: str | None = None  # Splits a series into lines that share its label.
    shared_scale: bool = True
    compares_populations: bool = False
    labels_last_value: bool = False
    marks_survey_breaks: bool = False
    rests_on: list[str] = []
    credit: str = ""  # For data that `analysis_status` does not list.
    # What it needs, if that is not what its section needs. An empty text leaves it unmentioned.
    needs: str | None = None


class Section(_Declared):
    name: str
    title: str
    part: Literal["main", "appendix"] = "main"
    is_from_papers: bool = False  # The setting paper_analyses leaves it out.
    introduction: str = ""
    gist: list[Finding] = []  # Its answer, as the opening gives it.
    findings: list[Finding] = []
    needs: str  # Said in the list of what the release lacks, if a figure is empty.
    figures: list[Figure]


class Colour(_Declared):
    """One meaning, and the series that have it: codes by the column that holds them."""

    meaning: str
    shades: list[str]  # With two, its series run from the first to the second.
    series: dict[str, list[str]] = {}


class Outline(_Declared):
    sections: list[Section]
    inputs: dict[str, Input]
    colours: dict[str, Colour]
    # Words for column names and for coded values. Controls and legends keep the values' order.
    columns: dict[str, str]
    values: dict[str, dict[str, str]]

    @property
    def figures(self) -> list[Figure]:
        return [figure for section in self.sections for figure in section.figures]


def read_outline(start_age: int = 55, end_age: int = 85) -> Outline:
    """`{span}` in any text stands for the ages that the multistate life table covers."""
    declared = {
        "sections": [load_yaml(path) for path in sorted(_FOLDER.glob("sections/*.yml"))],
        "inputs": load_yaml(_FOLDER / "inputs.yml"),
        "colours": load_yaml(_FOLDER / "colours.yml"),
        **load_yaml(_FOLDER / "labels.yml"),
    }
    span = f"from {start_age} to {end_age}"
    return Outline.model_validate_json(json.dumps(declared).replace("{span}", span))
