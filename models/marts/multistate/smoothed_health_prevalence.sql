-- One row per population, health measure, sex, observed year and age.
with estimates as (
    {{ unpack(ref('project_default_health'), 'smoothed_prevalence') }}
)

select
    population,
    health_measure,
    sex,
    year,
    age,
    prevalence,
    prevalence_lower,
    prevalence_upper
from estimates
