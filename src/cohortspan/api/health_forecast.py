"""A forecast of healthy years for a notebook. The mart comes from the same functions."""

from __future__ import annotations

import html
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from cohortspan.api.columns import settings_of, warn
from cohortspan.api.fan_chart import fan_chart
from cohortspan.api.mortality_forecast import MortalityForecast
from cohortspan.api.supplied_prevalence import supplied_prevalence, supplied_surveys
from cohortspan.api.supplied_rates import UNNAMED, SuppliedRates
from cohortspan.config.settings import Settings
from cohortspan.errors import InputError
from cohortspan.forecast.health.outlook import HealthOutlook, headline
from cohortspan.forecast.health.tables import HEALTHY_LIFE_EXPECTANCY, healthy_life_rows
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.outlook import Outlook
from cohortspan.forecast.paths import year_slabs
from cohortspan.stats.base import FitError

if TYPE_CHECKING:
    import xarray as xr

_SHARED_SETTINGS = ("simulations", "last_projection_year")


class HealthForecast:
    """One population's healthy life expectancy, observed and forecast on many simulated paths."""

    def __init__(self, outlooks: list[HealthOutlook], supplied: SuppliedRates) -> None:
        self._outlooks, self._headline, self._supplied = outlooks, headline(outlooks), supplied
        self.population, self.health_measure = supplied.population, self._headline.surveys.measure
        self.settings = self._headline.settings

    def healthy_life_expectancy(self) -> pd.DataFrame:
        """Every measure, sex, year and age, as in the mart `healthy_life_expectancy`."""
        return self._rows.copy()

    @cached_property
    def paths(self) -> xr.DataArray:
        """The headline measure's simulated prevalence, over path, sex, projected year and age.

        Each path goes with the path of death rates that has its number.
        """
        import xarray as xr

        outlook, first = self._headline, self._first_age
        years = np.setdiff1d(outlook.years, outlook.observed_years)
        axes: dict[str, Any] = {
            "path": np.arange(1, self.settings.simulations + 1),
            "sex": self._sexes,
            "year": years,
            "age": AGES[first:],
        }
        paths = np.empty([len(axis) for axis in axes.values()])
        for slab in year_slabs(len(years), self.settings.simulations):
            paths[:, :, slab] = outlook.prevalence(years[slab])[1:, : len(self._sexes), :, first:]
        return xr.DataArray(paths, axes, list(axes), "prevalence")

    def plot(self, age: int | None = None) -> Any:
        """A plotly fan chart of healthy years at an age, by default 65.

        Dots are the surveys' direct figures, and upright lines mark changes of questionnaire.
        """
        age = max(self._first_age, 65) if age is None else age
        rows = self._shown[self._shown.age == age]
        if rows.empty:
            raise InputError(f"plot: age must be from {self._first_age} to {AGES[-1]}.")
        title = f"Healthy life expectancy at {age or 'birth'}{self._of}, with 95% intervals"
        figure = fan_chart(rows, "healthy_years", title)
        colours = {trace.name: trace.line.color for trace in figure.data}
        for sex, own in rows.dropna(subset="survey_healthy_years").groupby("sex"):
            figure.add_scatter(
                x=own.year,
                y=own.survey_healthy_years,
                name=f"{sex}, each survey as asked",
                legendgroup=sex,
                mode="markers",
                marker={"color": colours[sex], "size": 5},
            )
        for year in self._headline.surveys.cells.groupby("questionnaire_year").first_year.min()[1:]:
            figure.add_vline(year - 0.5, line_dash="dash", annotation_text="New questionnaire")
        return figure

    def __repr__(self) -> str:
        return "\n".join([self._heading, self._summary.to_string(), self._headline.note()])

    def _repr_html_(self) -> str:
        heading, note = (f"<p>{html.escape(t)}</p>" for t in (self._heading, self._headline.note()))
        return heading + self._summary.to_html() + note

    @cached_property
    def _rows(self) -> pd.DataFrame:
        rows = pd.concat(healthy_life_rows(self._outlooks))[list(HEALTHY_LIFE_EXPECTANCY.types)]
        rows = rows.astype({"questionnaire_year": "Int64"})
        return self._supplied.as_supplied(
            rows.sort_values(["health_measure", "sex", "year", "age"])
        )

    @property
    def _shown(self) -> pd.DataFrame:
        return self._rows[self._rows.is_headline & self._rows.sex.isin(self._sexes)]

    @property
    def _sexes(self) -> list[str]:
        return self._supplied.sexes[:2]

    @property
    def _first_age(self) -> int:
        return max(self._headline.first_age, int(self._supplied.ages[0]))

    @property
    def _of(self) -> str:
        named = [name for name in (self.population, self.health_measure) if name != UNNAMED]
        return f" ({', '.join(named)})" if named else ""

    @property
    def _heading(self) -> str:
        return f"Healthy life expectancy{self._of}, with 95% intervals:"

    @property
    def _summary(self) -> pd.DataFrame:
        rows, outlook = self._shown, self._headline
        ends = (*outlook.observed_years[-1:], outlook.years[-1])
        is_shown = (rows.is_projected & (rows.year % 10 == 0)) | rows.year.isin(ends)
        rows = rows[is_shown & rows.age.isin((self._first_age, 65))]
        figures = [
            f"{row.healthy_years:.1f} ({row.healthy_years_lower:.1f}-{row.healthy_years_upper:.1f})"
            for row in rows.itertuples()
        ]
        table = rows.assign(years=figures).pivot(
            index="year", columns=["age", "sex"], values="years"
        )
        return table.sort_index(axis=1)


def forecast_health(
    mortality_forecast: MortalityForecast, prevalence: pd.DataFrame, **settings: Any
) -> HealthForecast:
    """Fit the share in poor health by sex, age and year, and forecast healthy life expectancy.

    `prevalence` is as for `sullivan`, with years, and a standard error or sample size in each row.
    The mortality forecast lends its paths, its cohort histories and its settings. Keywords change
    those settings for health alone, but for `simulations` and `last_projection_year`.
    """
    if not isinstance(mortality_forecast, MortalityForecast):
        raise InputError(
            "mortality_forecast: give the result of forecast_mortality, not "
            f"{type(mortality_forecast).__name__}."
        )
    mortality, supplied = mortality_forecast._outlook, mortality_forecast._supplied
    if settings.get("scenarios"):
        raise InputError("scenarios: ask a warehouse, with open_warehouse().scenario(...).")
    inherited = mortality.settings.model_dump(exclude={"scenarios"})
    chosen = settings_of(inherited | settings, "forecast_health")
    mortality = _with_paths_for(mortality, chosen)
    rows = supplied_prevalence(prevalence)
    measures = supplied_surveys(rows, supplied)
    if not measures:
        found = ", ".join(sorted(set(rows.population)))
        raise InputError(f"prevalence: it has no rows for {supplied.population}, only {found}.")
    outlooks, obstacles = [], []
    for surveys in measures:
        name = "it" if surveys.measure == UNNAMED else surveys.measure
        try:
            outlooks.append(HealthOutlook.fit(surveys, mortality, settings=chosen))
            obstacle = outlooks[-1].obstacle
        except FitError as error:
            obstacle = str(error)
        if obstacle:
            obstacles.append(f"{name} cannot be forecast: {obstacle}.")
    if len(obstacles) == len(measures):
        raise InputError(f"prevalence: {' '.join(obstacles)} sullivan() takes a single round.")
    warn(obstacles + [doubt for outlook in outlooks for doubt in outlook.doubts])
    return HealthForecast(outlooks, supplied)


def _with_paths_for(mortality: Outlook, settings: Settings) -> Outlook:
    shared = {name: getattr(settings, name) for name in _SHARED_SETTINGS}
    wanted = mortality.settings.model_copy(update=shared)
    if wanted == mortality.settings or not (mortality.model and mortality.window):
        return mortality
    try:
        return Outlook.fit(mortality.model, mortality.observed, mortality.window.histories, wanted)
    except FitError as error:
        raise InputError(f"forecast_health: {error}.") from error
