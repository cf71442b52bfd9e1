-- One row per population, analysis and part.
with parts as (
    {{ stack([
        'mortality_status',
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
