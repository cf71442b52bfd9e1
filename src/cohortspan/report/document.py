"""The HTML file: the page's template, with its styles, scripts and data inside."""

from __future__ import annotations

import base64
import hashlib
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from cohortspan.report.content import page_data, sentences
from cohortspan.report.outline import Outline, read_outline
from cohortspan.warehouse.durable import replacing
from cohortspan.warehouse.release import Release

_PAGE = Path(__file__).with_name("page")
_SCRIPTS = ("words.js", "selection.js", "charts.js", "provenance.js", "page.js")


def write_report(release: Release, path: Path) -> None:
    page = render(release, read_outline())
    with replacing(path) as partial:
        partial.write_text(page, encoding="utf-8", newline="\n")


def render(release: Release, outline: Outline) -> str:
    templates = Environment(
        loader=FileSystemLoader(_PAGE), autoescape=True, undefined=StrictUndefined
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    own = "\n".join((_PAGE / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    scripts = [get_plotlyjs(), own]
    return templates.get_template("page.html").render(
        release=release.record,
        sections=[(section, sentences(release, outline, section)) for section in outline.sections],
        data=page_data(release, outline),
        scripts=scripts,
        script_hashes=map(_hash, scripts),
    )


def _hash(script: str) -> str:
    """What a content security policy knows a script by. The page runs no other."""
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
