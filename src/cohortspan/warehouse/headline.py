"""The figures that a build prints."""

from __future__ import annotations

from cohortspan.warehouse.query import format_records
from cohortspan.warehouse.release import Release

OWN_HEADLINES = "from marts.release_headlines where release = (select release from marts.release)"

_TABLE = f"""
    with headlines as ({OWN_HEADLINES}),
    shown as (
        select population, sex, year, if(is_projected, 'projected', 'observed') as basis
        from headlines
        where measure = 'life_expectancy_at_birth'
        qualify year = max(year) filter (not is_projected) over (partition by population)
            or (is_projected and (year % 10 = 0 or year = max(year) over (partition by population)))
    ),
    figures as (
        select population, sex, year, measure, printf('%.1f', years)
            || coalesce(printf(' (%.1f-%.1f)', years_lower, years_upper), '') as figure
        from headlines
    )
    select
        population, sex, year, basis,
        max(figure) filter (measure = 'life_expectancy_at_birth') as "life at birth",
        max(figure) filter (measure = 'life_expectancy_at_65') as "life at 65",
        max(figure) filter (measure = 'healthy_years') as "healthy years"
    from shown inner join figures using (population, sex, year)
    group by all
    order by population, sex, year
"""
_HEALTH_MEASURES = f"""
    select distinct population, start_age, end_age, health_measure
    from ({OWN_HEADLINES})
    where measure = 'healthy_years'
    order by all
"""


def format_headline(release: Release) -> str:
    if not (rows := release.rows(_TABLE)):
        return "No forecast: see marts.analysis_status."
    lines = [format_records(rows), "", "Figures are in years, with 95% intervals."]
    forecast = {row["population"] for row in rows if row["basis"] == "projected"}
    if others := sorted({row["population"] for row in rows} - forecast):
        lines.append(
            f"No later year is forecast for {', '.join(others)}: see marts.analysis_status."
        )
    for measure in release.rows(_HEALTH_MEASURES):
        lines.append("Healthy years: {}, from age {} to {}, by {}.".format(*measure.values()))
    if release.rows("from marts.analysis_status where input_origin = 'starter'"):
        lines.append("Starter tables stand in for some inputs: see marts.analysis_status.")
    return "\n".join(lines)
