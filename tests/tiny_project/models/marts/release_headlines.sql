-- No life table: just a figure that moves with the rates.
select
    cast(null as integer) as release,
    cast(null as timestamp) as built_at,
    population,
    'life_expectancy_at_birth' as measure,
    cast(null as varchar) as health_measure,
    sex,
    year,
    0 as start_age,
    cast(null as integer) as end_age,
    'observed' as model,
    false as is_projected,
    1 / avg(death_rate) as years,
    cast(null as double) as years_lower,
    cast(null as double) as years_upper
from {{ ref('observed_death_rates') }}
group by all
