"""The Great Expectations suites."""

import re
from collections import Counter

import pytest

from cohortspan import InputError
from cohortspan.config.project import PROJECT_DIR, load_yaml, raw_tables
from cohortspan.warehouse import landing
from tests.support.warehouses import Warehouse
from tests.support.writing import write_lines

RATES = "sex,year,age,death_rate,exposure"
HEALTH = "health_measure,sex,first_year,last_year,age_start,age_end,prevalence,standard_error"
COHORTS = "sex,birth_cohort,years_smoked_before_40,obesity_at_40"


def test_every_raw_table_has_a_suite_and_every_shared_check_is_shared():
    suites = {path.stem: load_yaml(path) for path in PROJECT_DIR.glob("expectations/*.yml")}
    shared = suites.pop("_shared")
    assert set(suites) == {name for name, table in raw_tables().items() if table.source != "build"}
    listed = (item for suite in suites.values() for g in suite for item in g["expectations"])
    uses = Counter(item for item in listed if isinstance(item, str))
    assert set(uses) == set(shared)
    assert min(uses.values()) > 1


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([RATES, "male,2000,0,0.01,-5"], "exposure is negative at line 2, exposure -5"),
        (
            [RATES, *(f"{sex},2000,{age},0.01,5" for sex in "FM" for age in range(86))],
            "or up to a last group such as 85+",
        ),
        ([RATES, "1,2000,0,0.01,5"], "sex is neither male nor female at line 2, sex 1"),
        (
            [f"{HEALTH},sample_size", "mine,male,2000,2000,55,59,0.2,0.01,-9"],
            "sample_size is negative at line 2",
        ),
        ([COHORTS, "male,1952,9,0.2"], "not a multiple of five at line 2, birth_cohort 1952"),
        ([COHORTS, "male,1950,9,0.2"], "only one sex is given at population USA"),
    ],
)
def test_a_failed_check_names_the_file_the_place_and_the_cause(tmp_path, warehouse, lines, message):
    path = write_lines(tmp_path / "data/mine.csv", lines)
    with pytest.raises(InputError, match=f"mine.csv: .*{re.escape(message)}"):
        warehouse.land(path.parent)


def test_checks_read_their_own_file_where_the_path_looks_like_a_pattern(tmp_path):
    path = write_lines(tmp_path / "data/mine.csv", [RATES, "male,2000,0,0.01,-5"])
    with pytest.raises(InputError, match="exposure is negative at line 2"):
        Warehouse(tmp_path / "warehouse [1]").land(path.parent)


@pytest.mark.parametrize("exposure", [5, -5])
def test_a_file_that_changes_while_it_is_read_is_refused(
    tmp_path, warehouse, monkeypatch, exposure
):
    path = write_lines(tmp_path / "data/mine.csv", [RATES, "male,2000,0,0.01,1"])
    unpack = landing.unpack

    def rewrite_and_unpack(*arguments):
        write_lines(path, [RATES, f"male,2000,0,0.01,{exposure}"])
        return unpack(*arguments)

    monkeypatch.setattr(landing, "unpack", rewrite_and_unpack)
    with pytest.raises(InputError, match=r"mine\.csv: it changed while it was read"):
        warehouse.land(path.parent)
