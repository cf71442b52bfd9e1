-- One row per population, health measure, model, measure, sex and year from 2001 to 2010.
with estimates as (
    {{ unpack(ref('project_health'), 'holdout') }}
)

select
    population,
    health_measure,
    model,
    measure,
    sex,
    year,
    forecast,
    forecast_lower,
    forecast_upper,
    observed
from estimates
