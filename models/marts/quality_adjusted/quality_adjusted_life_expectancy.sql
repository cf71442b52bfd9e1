with projected as (
    {{ unpack(ref('project_quality_adjusted'), 'expectancy') }}
)

select
    population,
    scenario,
    driver,
    'both' as sex,
    base_year,
    year,
    remaining_years,
    remaining_years_lower,
    remaining_years_upper,
    quality_adjusted_years,
    quality_adjusted_years_lower,
    quality_adjusted_years_upper,
    change_years,
    change_years_lower,
    change_years_upper,
    change_quality_adjusted_years,
    change_quality_adjusted_years_lower,
    change_quality_adjusted_years_upper,
    scenario_change_years,
    scenario_change_years_lower,
    scenario_change_years_upper,
    scenario_change_quality_adjusted_years,
    scenario_change_quality_adjusted_years_lower,
    scenario_change_quality_adjusted_years_upper
from projected
