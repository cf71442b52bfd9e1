-- Refusals and unknowns are 7777 or more.
select distinct on (seqn)
    seqn,
    if(whd010 < 7777, {{ centimetres('whd010') }}, null) as reported_height_cm,
    if(whd130 < 7777, {{ centimetres('whd130') }}, null) as height_at_25_cm,
    if(whd020 < 7777, {{ kilograms('whd020') }}, null) as reported_weight_kg,
    if(whd110 < 7777, {{ kilograms('whd110') }}, null) as weight_10_years_ago_kg,
    if(whd120 < 7777, {{ kilograms('whd120') }}, null) as weight_at_25_kg
from {{ source('nhanes', 'nhanes_whq') }}
order by seqn, source_id
