with projected as (
    {{ unpack(ref('project_smoking'), 'survival') }}
)

select
    population,
    scenario,
    sex,
    base_year,
    year,
    survival,
    survival_lower,
    survival_upper,
    relative_change,
    relative_change_lower,
    relative_change_upper
from projected
