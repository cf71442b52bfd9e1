{{ config(materialized='view') }}

with tables as (
    {{ stack(['project_life_tables.life_tables', 'project_scenarios.life_tables']) }}
)

select
    population,
    scenario,
    sex,
    year,
    age,
    death_rate,
    death_rate_lower,
    death_rate_upper,
    death_probability,
    survivors,
    years_lived,
    remaining_years,
    remaining_years_lower,
    remaining_years_upper,
    is_projected,
    is_default
from tables
