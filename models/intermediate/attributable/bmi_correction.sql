{{ config(materialized='ephemeral') }}
-- One row per sex, race and 15-year age group.
-- The starter is read directly, since `populations` would tie the hazard models to death rates.
with own as (
    {{ preferred_estimates(
        'bmi_correction', by=['population', 'sex', 'race', 'age'], starter=false
    ) }}
)

select * from own
union all by name
select
    *,
    'starter' as input_origin
from {{ starter_rows('starter_bmi_correction') }}
anti join own using (population, sex, race, age)
