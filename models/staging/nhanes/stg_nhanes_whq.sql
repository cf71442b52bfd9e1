-- One row per participant. Refusals and unknowns are 7777 or more.
select distinct on (seqn)
    seqn,
    if(whd010 < 7777, whd010 * 2.54, null) as reported_height_cm,
    if(whd130 < 7777, whd130 * 2.54, null) as height_at_25_cm,
    if(whd020 < 7777, whd020 * 0.45359237, null) as reported_weight_kg,
    if(whd110 < 7777, whd110 * 0.45359237, null) as weight_10_years_ago_kg,
    if(whd120 < 7777, whd120 * 0.45359237, null) as weight_at_25_kg,
    if(whd140 < 7777, whd140 * 0.45359237, null) as greatest_weight_kg
from {{ source('nhanes', 'nhanes_whq') }}
order by seqn, source_id
