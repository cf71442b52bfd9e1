"""A mortality forecast for a notebook. The warehouse's marts come from the same functions."""

from __future__ import annotations

import difflib
import html
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from cohortspan.api.columns import Supplied, settings_of, warn
from cohortspan.api.fan_chart import fan_chart
from cohortspan.api.supplied_rates import UNNAMED, SuppliedRates, supplied_rates
from cohortspan.errors import InputError
from cohortspan.forecast.base import BASELINE, SEXES, grid_frame
from cohortspan.forecast.cohort_tables import COHORT_LIFE_TABLES, cohort_table_rows
from cohortspan.forecast.life_table import AGES, expectancies
from cohortspan.forecast.mortality.models import MODELS
from cohortspan.forecast.outlook import Outlook
from cohortspan.forecast.period_tables import LIFE_TABLES, life_table_rows
from cohortspan.readers import labels
from cohortspan.stats.base import FitError, interval

if TYPE_CHECKING:
    import xarray as xr

_HISTORIES = ("years_smoked_before_40", "obesity_at_40")


class MortalityForecast:
    """One population's observed death rates, and their forecast on many simulated paths."""

    def __init__(self, outlook: Outlook, supplied: SuppliedRates) -> None:
        self._outlook, self._supplied = outlook, supplied
        self.population, self.model = supplied.population, outlook.model
        self.settings = outlook.settings

    def life_tables(self) -> pd.DataFrame:
        """Period life tables for every year, as in the mart `life_tables`."""
        return self._life_tables.copy()

    def cohort_life_tables(self) -> pd.DataFrame:
        """Each birth year's own life table and annuities, as in the mart `cohort_life_tables`."""
        rows = cohort_table_rows(self._outlook).reindex(columns=list(COHORT_LIFE_TABLES.types))
        return self._supplied.as_supplied(rows.sort_values(["sex", "birth_year", "age"]))

    @cached_property
    def paths(self) -> xr.DataArray:
        """The simulated death rates, over path, sex, projected year and age."""
        import xarray as xr

        outlook, first = self._outlook, self._supplied.ages[0]
        axes: dict[str, Any] = {
            "path": np.arange(1, self.settings.simulations + 1),
            "sex": self._sexes,
            "year": outlook.projected_years,
            "age": AGES[first:],
        }
        paths = np.empty([len(axis) for axis in axes.values()])
        for years, rates in outlook.slabs():
            at = np.searchsorted(outlook.projected_years, years)
            paths[:, :, at] = rates[1:, : len(self._sexes), :, first:]
        return xr.DataArray(paths, axes, list(axes), "death_rate")

    def plot(self, age: int | None = None) -> Any:
        """A plotly fan chart of life expectancy at an age, by default the first."""
        age = self._supplied.ages[0] if age is None else age
        rows = self._life_tables.query("age == @age and sex in @self._sexes")
        if rows.empty:
            raise InputError(f"plot: age must be from {self._supplied.ages[0]} to {AGES[-1]}.")
        inner = []
        for years, rates in self._outlook.slabs():
            lower, upper = interval(expectancies(rates[1:, ..., age:], age)[..., 0], 0.8)
            bounds = {"remaining_years_lower_80": lower, "remaining_years_upper_80": upper}
            inner.append(grid_frame({"sex": SEXES, "year": years}, **bounds, age=age))
        rows = rows.merge(self._supplied.as_supplied(pd.concat(inner)), how="left")
        title = f"{self._name}life expectancy at {age or 'birth'}, with 80% and 95% intervals"
        return fan_chart(rows, "remaining_years", title[0].upper() + title[1:])

    def __repr__(self) -> str:
        return "\n".join([self._heading, self._summary.to_string(), *self._supplied.notes])

    def _repr_html_(self) -> str:
        heading, *notes = (
            f"<p>{html.escape(t)}</p>" for t in (self._heading, *self._supplied.notes)
        )
        return "".join([heading, self._summary.to_html(), *notes])

    @cached_property
    def _life_tables(self) -> pd.DataFrame:
        rows = pd.concat(life_table_rows(self._outlook)).reindex(columns=list(LIFE_TABLES.types))
        return self._supplied.as_supplied(rows.sort_values(["sex", "year", "age"]))

    @property
    def _sexes(self) -> list[str]:
        return self._supplied.sexes[:2]

    @property
    def _name(self) -> str:
        return "" if self.population == UNNAMED else f"{self.population}: "

    @property
    def _heading(self) -> str:
        observed, window = self._outlook.observed.years, self._outlook.window
        uses = "with" if window and len(window.histories) else "without"
        return (
            f"{self._name}Death rates for {observed[0]}-{observed[-1]}, forecast to "
            f"{self.settings.last_projection_year} by {self.model}, {uses} cohort smoking and "
            f"obesity. Life expectancy, with 95% intervals:"
        )

    @property
    def _summary(self) -> pd.DataFrame:
        rows, outlook = self._life_tables, self._outlook
        is_shown = (rows.is_projected & (rows.year % 10 == 0)) | rows.year.isin(
            (outlook.observed.years[-1], outlook.years[-1])
        )
        rows = rows[is_shown & rows.age.isin((rows.age.min(), 65)) & rows.sex.isin(self._sexes)]
        figures = [
            f"{row.remaining_years:.1f}"
            + f" ({row.remaining_years_lower:.1f}-{row.remaining_years_upper:.1f})"
            * row.is_projected
            for row in rows.itertuples()
        ]
        return (
            rows.assign(years=figures)
            .pivot(index="year", columns=["age", "sex"], values="years")
            .sort_index(axis=1)
        )


def forecast_mortality(
    rates: pd.DataFrame,
    model: str = "combination",
    cohort_histories: pd.DataFrame | None = None,
    **settings: Any,
) -> MortalityForecast:
    """Fit a model to one population's death rates by year and single age, and forecast them.

    `rates` is as for `life_table`, with a column `year`. `cohort_histories` is as the mart of that
    name; without it, the forecast takes no account of smoking and obesity. Other keywords are the
    warehouse's settings, such as `last_projection_year`, `simulations` and `seed`.
    """
    chosen = settings_of(settings, "forecast_mortality")
    if chosen.default_model != "auto" and model == "combination":
        model = chosen.default_model
    if model not in MODELS:
        close = difflib.get_close_matches(str(model), MODELS, n=1) or MODELS
        raise InputError(f"model: there is none called {model!r}. Use {' or '.join(close)}.")
    if chosen.scenarios:
        raise InputError("scenarios: ask a warehouse, with open_warehouse().scenario(...).")
    supplied, *others = yearly_rates(rates, chosen.populations)
    if others:
        raise InputError(
            f"rates: it has {len(others) + 1} populations. Forecast one at a time, as with "
            f"populations=[{supplied.population!r}]."
        )
    histories = supplied_histories(cohort_histories, supplied)
    try:
        outlook = Outlook.fit(model, supplied.for_the_models(), histories, chosen)
    except FitError as error:
        raise supplied.error(f"{model} cannot be fitted: {error}") from error
    if not len(outlook.projected_years):
        raise supplied.error("last_projection_year must come after its last year")
    warn(supplied.notes)
    return MortalityForecast(outlook, supplied)


def yearly_rates(rates: pd.DataFrame, populations: tuple[str, ...]) -> list[SuppliedRates]:
    Supplied(rates, "rates").require("year")
    return supplied_rates(rates, populations)


def supplied_histories(frame: pd.DataFrame | None, rates: SuppliedRates) -> pd.DataFrame:
    """The baseline's rows for this population, with both sexes, as the models take them."""
    if frame is None:
        return pd.DataFrame(columns=["sex", "birth_cohort", *_HISTORIES])
    supplied = Supplied(frame, "cohort_histories")
    supplied.require("sex", "birth_cohort", *_HISTORIES)
    rows = pd.DataFrame({name: supplied.numbers(name) for name in _HISTORIES}).assign(
        sex=supplied.decoded("sex", labels.sex), birth_cohort=supplied.whole_numbers("birth_cohort")
    )
    is_kept = pd.Series(True, rows.index)
    if "population" in supplied and rates.population != UNNAMED:
        is_kept &= supplied.populations() == rates.population
    for name, value in (("scenario", BASELINE), ("is_default", True)):
        if name in supplied:
            is_kept &= supplied.frame[name] == value
    rows = rows[is_kept]
    if rows.duplicated(["sex", "birth_cohort"]).any():
        raise supplied.error("it has two rows for one sex and birth_cohort. Keep one series")
    for name, most in zip(_HISTORIES, (40, 1), strict=True):
        if not (rows[name] <= most).all():
            raise supplied.error(f"{name} must be from 0 to {most} in every row")
    by_sex = []
    for sex, own in zip(SEXES, (rates.sexes * 2)[:2], strict=True):
        if not (rows.sex == own).any():
            raise supplied.error(f"it has no rows for population {rates.population} and sex {own}")
        by_sex.append(rows[rows.sex == own].assign(sex=sex))
    return pd.concat(by_sex, ignore_index=True)
