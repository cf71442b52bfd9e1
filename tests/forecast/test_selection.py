import numpy as np
import pandas as pd
import pytest

from cohortspan.config.settings import Settings
from cohortspan.errors import InputError
from cohortspan.forecast.mortality.selection import CHECKS, choose_default, sanity

SANE = dict.fromkeys(CHECKS, True)


def cases(model, error, origins=range(1990, 2000), **overrides):
    rows = pd.DataFrame({"origin_year": origins})
    rows = rows.assign(model=model, measure="partial_years", observed=20.0, forecast=20 + error)
    flags = {"is_design_origin": rows.origin_year < 2000, "is_shock_year": False}
    return rows.assign(**{"year": rows.origin_year + 5} | flags | overrides)


def chosen(*parts, insane=(), **values):
    checks = {m: SANE | {"is_smooth": m not in insane} for m in ("smoking", "combination")}
    table = choose_default(checks, pd.concat(parts), Settings(**values))
    return table[table.is_default_model].iloc[0]


def test_neither_a_better_rival_nor_a_failed_check_changes_the_default():
    row = chosen(cases("combination", 0.1), cases("smoking", 0.01), insane=["combination"])
    assert (row.model, row.default_health_model) == ("combination", "prevalence_trend")
    assert row.reason.endswith("Its projection fails the check is_smooth.")


@pytest.mark.parametrize(
    "ignored",
    [{"origins": range(2000, 2010)}, {"is_shock_year": True}, {"year": 2015}, {"measure": "other"}],
)
def test_only_design_cases_count(ignored):
    row = chosen(cases("combination", 0.1), cases("combination", 5, **ignored))
    assert (row.design_case_count, row.design_mean_absolute_error) == (10, pytest.approx(0.1))


def test_outcomes_after_last_fit_year_do_not_count():
    assert chosen(cases("combination", 0.1), last_fit_year=1997).design_case_count == 3


def test_the_setting_names_the_default_of_both_marts_or_is_refused():
    row = chosen(cases("combination", 0.1), default_model="smoking")
    assert (row.model, row.default_health_model) == ("smoking", "smoking")
    with pytest.raises(InputError, match="Choose auto or one of smoking, combination"):
        chosen(cases("combination", 0.1), default_model="obesity")


@pytest.mark.parametrize(
    ("check", "cells", "factor"),
    [
        ("rates_rise_with_age", np.s_[:, :, 40:45], 2),
        ("sexes_do_not_cross", np.s_[1, 5:, 95:], 0.7),
        ("is_smooth", np.s_[:, 5], 1.05),
    ],
)
def test_each_check_catches_its_own_fault(check, cells, factor):
    rates = np.tile(6e-5 * np.exp(0.09 * np.arange(111)), (2, 10, 1)) * [[[1]], [[1.3]]]
    assert sanity(rates) == SANE
    rates[cells] *= factor
    assert sanity(rates) == SANE | {check: False}
