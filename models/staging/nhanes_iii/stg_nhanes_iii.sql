-- All 8s or all 9s mean unknown.
with interview as (
    select distinct on (seqn) * from {{ source('nhanes_iii', 'nhanes_iii_adult') }}
    order by seqn, source_id
),

examination as (
    select distinct on (seqn) * from {{ source('nhanes_iii', 'nhanes_iii_exam') }}
    order by seqn, source_id
),

deaths as (
    select * from {{ ref('stg_nhanes_mortality') }}
    where survey = 'nhanes_iii'
)

select
    seqn,
    1988 as first_year,
    1994 as last_year,
    {{ decode('nhanes_iii_codes', 'hssex') }} as sex,
    hsageir as age,
    hsageir >= 90 as is_top_coded,
    -- DMARETHN counts Hispanic people who are not Mexican American as "other".
    if(dmaethnr = 2, 'hispanic', {{ decode('nhanes_iii_codes', 'dmarethn') }}) as race,
    case
        when hfa8r < 12 then 'less_than_high_school'
        when hfa8r = 12 then 'high_school'
        when hfa8r < 16 then 'some_college'
        when hfa8r < 88 then 'college'
    end as education,
    case har1
        when 1 then {{ decode('nhanes_iii_codes', 'har3') }}
        when 2 then 'never'
    end as smoking_status,
    if(har11r between 1 and 110, greatest(hsageir - har11r, 0), null) as years_since_quitting,
    coalesce(mapf12r = 1, false) as is_pregnant,
    -- Numbered apart from the later surveys' strata, so that the two can be pooled.
    1000 + sdpstra6 as stratum,
    sdppsu6 as psu,
    coalesce(wtpfex6, 0) as exam_weight,
    coalesce(wtpfex6, 0) * 6 as pooled_exam_weight,
    if(bmpbmi < 888, bmpbmi, null) as measured_bmi,
    if(ham5s < 888, {{ centimetres('ham5s') }}, null) as reported_height_cm,
    if(ham6s < 888, {{ kilograms('ham6s') }}, null) as reported_weight_kg,
    if(ham8s < 888, {{ kilograms('ham8s') }}, null) as weight_10_years_ago_kg,
    if(ham9s < 888, {{ kilograms('ham9s') }}, null) as weight_at_25_kg,
    deaths.died,
    deaths.months_from_exam
from interview
inner join examination using (seqn)
left join deaths using (seqn)
