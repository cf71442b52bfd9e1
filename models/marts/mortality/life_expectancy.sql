-- One row per population, model, scenario, sex, year and age.
with tables as (
    {{ unpack(ref('project_mortality'), 'life_expectancy') }}
)

select
    population,
    model,
    scenario,
    sex,
    year,
    age,
    remaining_years,
    remaining_years_lower,
    remaining_years_upper,
    cast({{ setting('end_age') }} as integer) as end_age,
    partial_years,
    partial_years_lower,
    partial_years_upper,
    scenario_change_years,
    scenario_change_years_lower,
    scenario_change_years_upper,
    model != 'observed' as is_projected,
    coalesce(is_outside_fitted_range, false) as is_outside_fitted_range,
    {{ is_default(['population', 'sex', 'year', 'age'], 'default_model') }} as is_default
from tables
left join {{ ref('default_models') }} using (population)
