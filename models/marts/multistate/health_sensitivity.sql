-- One row per population, health measure, variant, model, measure, sex and year.
with estimates as (
    {{ unpack(ref('project_health'), 'sensitivity') }}
)

select
    population,
    health_measure,
    variant,
    model,
    measure,
    sex,
    year,
    years,
    change_years
from estimates
