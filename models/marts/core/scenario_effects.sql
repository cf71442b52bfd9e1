{{ config(materialized='view') }}

with estimates as (
    {{ unpack(ref('project_scenarios'), 'scenario_effects') }}
)

select
    population,
    scenario,
    measure,
    sex,
    year,
    age,
    change,
    change_lower,
    change_upper
from estimates
