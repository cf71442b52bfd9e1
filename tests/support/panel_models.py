"""The weight-change models on files, without dbt, so that a simulation can be repeated quickly.

`python -m tests.support.panel_models` prints the intervals for tests/reference/weight_change.R.
"""

import sys
import tempfile
from functools import cache
from pathlib import Path

import duckdb
import jinja2
import pyarrow as pa

from cohortspan.frames import bundle, to_frame
from cohortspan.project import PROJECT_DIR, raw_tables
from cohortspan.readers.base import Extract
from cohortspan.readers.registry import identify
from cohortspan.settings import Settings
from cohortspan.studies.weight_change.analysis import analyse_panels
from cohortspan.studies.weight_change.plan import with_categories
from cohortspan.warehouse.landing import arrow_schema
from tests.support.simulated_hrs import simulated_hrs


@cache
def _template(name):
    (path,) = (p for top in ("models", "tests/dbt") for p in PROJECT_DIR.glob(f"{top}/**/{name}.sql"))
    macros = (PROJECT_DIR / f"macros/{macro}.sql" for macro in ("unpack", "fewest_people"))
    return jinja2.Template("".join(file.read_text() for file in (*macros, path)))


class PanelModels:
    """Each frame is saved as CSV and read as a user's file. A model is built when first needed."""

    def __init__(self, *frames, **settings):
        self.settings = Settings(**settings)
        self._database = duckdb.connect(config={"threads": 1})
        self._built = set()
        for name in ("rand_hrs", "user_panel"):
            schema = arrow_schema(raw_tables()[name]).append(pa.field("source_id", pa.string()))
            self._database.from_arrow(schema.empty_table()).create(name)
        with tempfile.TemporaryDirectory() as folder:
            for number, frame in enumerate(frames):
                path = Path(folder, f"{number}.csv")
                frame.to_csv(path, index=False)
                self._load(Extract(path.name, path.name, path))

    def _load(self, extract):
        for name, rows in identify(extract).read(extract).tables.items():
            parts = [rows] if isinstance(rows, pa.Table) else rows
            self._database.register("landed", pa.concat_tables(parts))
            insert = f"insert into {name} by name select *, ? as source_id from landed"
            self._database.execute(insert, [extract.name])

    def _ref(self, name):
        if name not in self._built:
            self._relation(name).create(name)
            self._built.add(name)
        return name

    def _relation(self, name):
        if name == "weight_change_fits":
            fits = analyse_panels(self["weight_change_intervals"], self.settings)
            return self._database.from_arrow(bundle(fits))
        if name == "published_weight_change":
            return self._database.read_csv(str(PROJECT_DIR / f"seeds/published/{name}.csv"))
        sql = _template(name).render(
            ref=self._ref,
            source=lambda _, table: table,
            config=lambda **_: "",
            setting=lambda name: str(duckdb.ConstantExpression(getattr(self.settings, name))),
        )
        return self._database.sql(sql)

    def __getitem__(self, name):
        return to_frame(self._database.table(self._ref(name)))

    @property
    def intervals(self):
        """As the estimators take them."""
        return with_categories(self["weight_change_intervals"])

    @property
    def counts(self):
        return self["weight_change_quality"].groupby("check_name").affected_count.sum().to_dict()


def reference_intervals():
    """A small simulated panel in which some of those who leave cannot be traced."""
    file = simulated_hrs(size=1500, waves=5, seed=1, death_rate=0.02)
    statuses = file.filter(like="iwstat")
    file[statuses.columns] = statuses.mask((statuses == 4) & (file.index % 2 == 0)[:, None], 7)
    return PanelModels(file).intervals


if __name__ == "__main__":
    reference_intervals().to_csv(sys.stdout, index=False)
