with surveys as (
    select
        *,
        'NHANES' as source
    from {{ ref('nhanes_people') }}
    union all by name
    select
        *,
        'NHANES III' as source
    from {{ ref('stg_nhanes_iii') }}
),

examined as (
    select
        *,
        -- A recalled weight is taken to err in the same proportion as the reported current one.
        if(is_pregnant, null, measured_bmi / reported_weight_kg) as bmi_per_reported_kg
    from surveys
    where age >= 20 and pooled_exam_weight > 0
)

select
    cast(row_number() over (order by first_year, seqn) - 1 as integer) as person,
    source,
    first_year,
    last_year,
    stratum,
    psu,
    pooled_exam_weight as weight,
    pooled_exam_weight * sum(exam_weight) over survey / sum(pooled_exam_weight) over survey
        as population_count,
    sex,
    age,
    is_top_coded,
    is_pregnant,
    race,
    education,
    smoking_status,
    {{ bmi_level('if(is_pregnant, null, measured_bmi)') }} as level_now,
    {{ bmi_level('bmi_per_reported_kg * weight_10_years_ago_kg') }} as level_10_years_ago,
    {{ bmi_level('bmi_per_reported_kg * weight_at_25_kg') }} as level_at_25,
    -- People aged 50 and over also recall their height at 25, except in NHANES III.
    {{ bmi_level(
        'bmi_per_reported_kg * weight_at_25_kg'
        ~ ' * coalesce(pow(reported_height_cm / height_at_25_cm, 2), 1)'
    ) }} as level_at_25_by_height_then,
    died,
    months_from_exam
from examined
window survey as (partition by first_year)
