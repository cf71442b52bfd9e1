select
    population,
    survey,
    hazard_model,
    sex,
    race,
    obesity_class,
    age,
    hazard_ratio,
    {{ hazard_ratio_interval() }},
    age_at_survey,
    first_pooled_age,
    last_pooled_age,
    death_count,
    input_origin,
    note
from {{ ref('attributable_hazards') }}
where variant = 'main'
