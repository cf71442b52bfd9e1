-- One row per population, scenario, sex, base year, year, age group, smoking status and BMI class.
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
