-- One row per population, health measure, model, scenario, sex, year, transition and age.
with rates as (
    {{ unpack(ref('project_health'), 'transition_rates') }}
    union all by name
    {{ unpack(ref('project_default_health'), 'transition_rates') }}
)

select
    population,
    health_measure,
    model,
    scenario,
    sex,
    year,
    rates.transition,
    rates.age,
    rates.rate,
    rates.rate_lower,
    rates.rate_upper,
    rates.offsetting_recovery_rate,
    tables.is_projected,
    rates.is_outside_fitted_range,
    tables.is_default
from rates
inner join {{ ref('health_expectancy') }} as tables
    using (population, health_measure, model, scenario, sex, year)
