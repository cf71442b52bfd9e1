import duckdb
import jinja2
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.project import PROJECT_DIR
from tests.support.references import reference_values
from tests.support.survival_sample import survival_sample


def prevalence(people, cells):
    macro = jinja2.Template((PROJECT_DIR / "macros/design_prevalence.sql").read_text()).module
    with duckdb.connect() as connection:
        connection.register("people", people.assign(survey=1))
        sql = macro.design_prevalence("people", "exposed = 1", ["survey"], cells)
        return connection.sql(str(sql)).df()


def test_shares_and_errors_agree_with_r_survey():
    theirs = pd.DataFrame(reference_values("prevalence"))
    people = survival_sample().rename(columns={"group": "band"})
    both = theirs.rename(columns={"group": "band"}).merge(prevalence(people, ["band", "in_domain"]))
    assert len(both) == 6
    assert_allclose(both.prevalence, both.exposed, atol=1e-10)
    assert_allclose(both.standard_error, both.se, rtol=1e-8)


def test_a_case_worked_on_paper():
    people = pd.DataFrame(
        {"psu": [1, 1, 2, 2, 2], "weight": [1, 1, 2, 4, 9], "exposed": [1, 0, 1, 0, None]}
    )
    row = prevalence(people.assign(stratum=1, band=1), ["band"]).iloc[0]
    # The units' residuals are (1 - 2 * 3/8) / 8 and (2 - 6 * 3/8) / 8: plus and minus 1/32.
    assert row.prevalence == 3 / 8
    assert row.standard_error == pytest.approx(1 / 16)
    assert (row.sample_size, row.effective_sample_size) == (4, pytest.approx(64 / 22))
