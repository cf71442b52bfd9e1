"""The weight-change models on files, without dbt, so that a simulation can be repeated quickly.

`python -m tests.support.panel_models` prints the intervals for tests/reference/weight_change.R.
"""

import sys
import tempfile
from functools import cached_property
from pathlib import Path

import duckdb
import pyarrow as pa

from cohortspan.config.project import raw_tables
from cohortspan.config.settings import Settings
from cohortspan.runtime.tables import bundle, to_frame
from cohortspan.studies.weight_change.analysis import analyse_panels
from cohortspan.studies.weight_change.plan import with_categories
from cohortspan.warehouse.landing import arrow_schema
from tests.support.reading import read
from tests.support.simulated_hrs import simulated_hrs
from tests.support.sql_models import SqlModels


class PanelModels(SqlModels):
    """Each frame is saved as CSV and read as a user's file, but skips landing and its checks."""

    def __init__(self, *frames, **settings):
        self.settings = Settings(**settings)
        self._connection = duckdb.connect(config={"threads": 1})
        self._connection.execute("create schema raw")
        for name in ("rand_hrs", "user_panel"):
            schema = arrow_schema(raw_tables()[name]).append(pa.field("source_id", pa.string()))
            self._connection.from_arrow(schema.empty_table()).create(f"raw.{name}")
        used = self.settings.model_dump(include={"hrs_cohorts", "hrs_last_wave"})
        self._connection.from_arrow(pa.Table.from_pylist([used])).create("build_settings")
        self._built = {"build_settings"}
        with tempfile.TemporaryDirectory() as folder:
            for number, frame in enumerate(frames):
                path = Path(folder, f"{number}.csv")
                frame.to_csv(path, index=False)
                self._load(path)

    def _load(self, path):
        for name, rows in read(path).tables.items():
            self._connection.register("landed", rows)
            insert = f"insert into raw.{name} by name select *, ? as source_id from landed"
            self._connection.execute(insert, [path.name])

    def _ref(self, name):
        if name == "fit_weight_change" and name not in self._built:
            fits = analyse_panels(self["weight_change_intervals"], self.settings)
            self._connection.from_arrow(bundle(fits)).create(name)
            self._built.add(name)
        return super()._ref(name)

    def __getitem__(self, name):
        return to_frame(self._connection.table(self._ref(name)))

    @cached_property
    def intervals(self):
        """As the estimators take them."""
        return with_categories(self["weight_change_intervals"])


def reference_intervals():
    """A small simulated panel in which some of those who leave cannot be traced."""
    file = simulated_hrs(size=1500, waves=5, seed=1, death_rate=0.02)
    statuses = file.filter(like="iwstat")
    file[statuses.columns] = statuses.mask((statuses == 4) & (file.index % 2 == 0)[:, None], 7)
    return PanelModels(file).intervals


if __name__ == "__main__":
    reference_intervals().to_csv(sys.stdout, index=False)
