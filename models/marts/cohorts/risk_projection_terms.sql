with estimates as (
    {{ unpack(ref('project_risks'), 'terms') }}
)

select
    population,
    risk,
    term,
    sex,
    position,
    value
from estimates
