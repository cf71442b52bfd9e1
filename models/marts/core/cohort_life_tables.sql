{{ config(materialized='view') }}

with tables as (
    {{ unpack(ref('project_life_tables'), 'cohort_life_tables') }}
)

select
    population,
    scenario,
    sex,
    birth_year,
    age,
    year,
    death_rate,
    death_rate_lower,
    death_rate_upper,
    death_probability,
    survivors,
    years_lived,
    remaining_years,
    remaining_years_lower,
    remaining_years_upper,
    annuity_factor,
    annuity_factor_lower,
    annuity_factor_upper,
    is_projected,
    is_default
from tables
