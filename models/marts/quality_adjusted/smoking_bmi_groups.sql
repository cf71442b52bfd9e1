with projected as (
    {{ unpack(ref('project_quality_adjusted'), 'groups') }}
)

select
    population,
    scenario,
    'both' as sex,
    base_year,
    year,
    age,
    smoking_status,
    bmi_class,
    share
from projected
