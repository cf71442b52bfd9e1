"""Nothing is accepted and then silently ignored."""

from pathlib import Path

import pandas as pd
import pytest

from cohortspan.config.project import PROJECT_DIR, raw_tables
from tests.support.acs_files import acs_text
from tests.support.cause_death_files import RAW_DEATHS_HEADER, raw_row
from tests.support.hmd_files import hmd_text
from tests.support.nhanes_files import linked_deaths
from tests.support.nhis_files import simulated_people, write_linked_mortality, write_nchs
from tests.support.sql_models import SqlModels
from tests.support.writing import write


def norms(*populations):
    return "population,age,mean_utility\n" + "".join(
        f"{name},{age},0.8\n" for name in populations for age in (20, 80)
    )


def hazard_ratios(measure):
    return f"health_measure,sex,hazard_ratio\n{measure},F,4\n{measure},M,4\n"


@pytest.fixture
def load(tmp_path, warehouse):
    def load(files, settings=()):
        for name, text in files.items():
            write(tmp_path / "data" / name, text)
        return SqlModels(warehouse, tmp_path / "data", settings=settings)

    return load


def test_a_name_that_nothing_defines_is_refused_with_the_nearest(load):
    shares = "".join(f"nhanse,both,1950,{age},0.1\n" for age in range(35, 85, 5))
    files = {
        "a.csv": norms("Untied States"),
        "b.csv": norms("Japan"),
        "c.csv": hazard_ratios("self rated helth"),
        "d.csv": f"survey,sex,birth_cohort,age,death_share\n{shares}",
    }
    refusals = load(files).refusals("names")
    assert "UNTIED STATES, which has no death rates. The nearest that has is USA (" in refusals
    assert "population JPN, which has no death rates" in refusals
    assert "The nearest that it has is self_rated_health" in refusals
    assert "the survey nhanse of USA" in refusals


def test_synonyms_and_a_table_of_more_states_than_are_loaded_pass(load):
    files = {"a.csv": norms("U.S.", "Texas"), "b.csv": hazard_ratios("Self-rated health")}
    models = load(files)
    assert models.refusals("names") == ""
    assert models["unused_sources"].empty


def test_every_starter_measure_is_known_by_its_spellings():
    (column,) = (c for c in raw_tables()["user_health_prevalence"].columns if "known" in c.meta)
    starter = pd.read_csv(PROJECT_DIR / "seeds/published/us_health_prevalence.csv")
    assert set(starter.health_measure) <= set(column.meta["known"])


def why_unused(models):
    names = {source.source_id: Path(source.file).stem for source in models.sources}
    return {names[row.source_id]: row.reason for row in models["unused_sources"].itertuples()}


def test_a_file_whose_rows_reach_no_result_is_not_shown_as_used(load, tmp_path):
    people = simulated_people([2010], 40)
    write_nchs(people, tmp_path / "data", as_csv=True)
    write_linked_mortality(simulated_people([2003], 5), tmp_path / "data")
    files = {
        "newer": hmd_text("Mx", country="Sweden", modified="01 May 2024"),
        "older": hmd_text("Mx", country="Sweden"),
        "japan": hmd_text("Mx", country="Japan"),
        "us_norms": norms("US"),
        "swedish_norms": norms("Sweden"),
        "acs_2018": acs_text(NAME="Ohio"),
        "huq": "SEQN,HUQ010\n93703,1\n",
        "third": linked_deaths({1: 354}),
        "subsample": people[:9].to_csv(index=False),
    }
    reasons = why_unused(load(files, ['populations=["Sweden"]']))
    expected = {
        "older": "A newer file",
        "japan": "populations setting",
        "us_norms": "not forecast",
        "acs_2018": "None of its states",
        "huq": "no DEMO file",
        "third": "adult.dat",
        "subsample": "Another file has more people",
        "NHIS_2003_MORT_2019_PUBLIC": "None of its people",
    }
    assert reasons.keys() == expected.keys()
    assert all(words in reasons[name] for name, words in expected.items())


def test_a_file_for_the_papers_is_not_shown_as_used_when_they_are_left_out(load):
    files = {
        "sweden": hmd_text("Mx", country="Sweden"),
        "swedish_norms": norms("Sweden"),
        "who": f"{RAW_DEATHS_HEADER}\n{raw_row(2000, '103', 'C34', 1)}\n",
    }
    reasons = why_unused(load(files, ['populations=["Sweden"]', "paper_analyses=false"]))
    assert reasons.keys() == {"swedish_norms", "who"}
    assert all("paper_analyses is false" in reason for reason in reasons.values())
