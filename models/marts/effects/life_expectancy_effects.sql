with effects as (
    select
        *,
        'smoking' as driver
    from ({{ unpack(ref('project_smoking'), 'effects') }})
    union all by name
    {{ unpack(ref('project_obesity'), 'effects') }}
)

select
    population,
    scenario,
    driver,
    variant,
    sex,
    base_year,
    year,
    change_years,
    change_years_lower,
    change_years_upper,
    scenario_change_years,
    scenario_change_years_lower,
    scenario_change_years_upper
from effects
