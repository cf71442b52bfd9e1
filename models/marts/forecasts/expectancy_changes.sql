-- One row per population, measure, age, scenario, sex, pair of years, age group and driver.
with parts as (
    {{ stack(['project_mortality.changes'], papers=['project_default_health.changes']) }}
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
