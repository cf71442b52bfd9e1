-- One row per fitted specification and term, by sex and age or by year.
with terms as (
    {{ stack(['project_mortality.terms'], papers=['project_health.terms']) }}
)

select
    population,
    outcome,
    health_measure,
    model,
    term,
    sex,
    age,
    year,
    value
from terms
