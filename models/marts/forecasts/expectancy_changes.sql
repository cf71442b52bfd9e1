-- One row per population, measure, age, scenario, sex, pair of years, age group and driver.
with parts as (
    {{ unpack(ref('project_mortality'), 'changes') }}
    union all by name
    {{ unpack(ref('project_default_health'), 'changes') }}
)

select
    population,
    measure,
    health_measure,
    age,
    model,
    scenario,
    sex,
    base_year,
    year,
    age_start,
    age_end,
    driver,
    change_years
from parts
