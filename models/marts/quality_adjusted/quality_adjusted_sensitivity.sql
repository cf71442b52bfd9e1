with projected as (
    {{ unpack(ref('project_quality_adjusted'), 'sensitivity') }}
)

select
    population,
    scenario,
    variant,
    driver,
    'both' as sex,
    base_year,
    year,
    change_years,
    change_years_lower,
    change_years_upper,
    change_quality_adjusted_years,
    change_quality_adjusted_years_lower,
    change_quality_adjusted_years_upper
from projected
