with demographics as (
    select * from {{ ref('stg_nhanes_demo') }}
    -- The 2017-March 2020 files repeat 2017-2018 under new IDs, and have no linked deaths.
    where cycle != 66 or not exists (select 1 from {{ ref('stg_nhanes_demo') }} where cycle = 10)
),

first_cycles as (
    select count(distinct cycle) = 2 as are_pooled from demographics
    where cycle <= 2
),

deaths as (
    select * exclude (survey) from {{ ref('stg_nhanes_mortality') }}
    where survey = 'nhanes'
)

select
    demographics.* exclude (four_year_exam_weight),
    cycles.first_year,
    cycles.last_year,
    age >= cycles.top_age as is_top_coded,
    -- For pooling cycles, each counts by its length. 1999-2002 has four-year weights of its own,
    -- because its two halves were weighted to different censuses.
    coalesce(
        if(first_cycles.are_pooled, four_year_exam_weight * 4, null),
        exam_weight * cycles.years_covered
    ) as pooled_exam_weight,
    body.* exclude (seqn),
    history.* exclude (seqn),
    history.reported_weight_kg / pow(history.reported_height_cm / 100, 2) as reported_bmi,
    smoking.* exclude (seqn),
    health.self_rated_health,
    if(cycles.has_comparable_limitation, limitation.is_limited, null) as is_limited,
    deaths.* exclude (seqn)
from demographics
cross join first_cycles
inner join {{ ref('nhanes_cycles') }} as cycles using (cycle)
left join {{ ref('stg_nhanes_bmx') }} as body using (seqn)
left join {{ ref('stg_nhanes_whq') }} as history using (seqn)
left join {{ ref('stg_nhanes_smq') }} as smoking using (seqn)
left join {{ ref('stg_nhanes_huq') }} as health using (seqn)
left join {{ ref('stg_nhanes_pfq') }} as limitation using (seqn)
left join deaths using (seqn)
