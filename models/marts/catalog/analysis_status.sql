-- One row per population, analysis and part.
with parts as (
    {{ stack([
        'attributable_status',
        'cohort_status',
        'health_status',
        'mortality_status',
        'obesity_status',
        'quality_adjusted_status',
        'scenario_status',
        'smoking_status',
        'weight_change_status',
    ]) }}
)

select
    population,
    analysis,
    part,
    status,
    input_origin,
    note
from parts
