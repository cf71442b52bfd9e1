{{ config(materialized='view') }}

select
    stratum,
    psu,
    pooled_exam_weight as weight,
    sex,
    age,
    is_top_coded,
    race,
    education,
    smoking_status,
    -- A recalled weight is taken to err in the same proportion as the reported current one.
    if(is_pregnant, null, measured_bmi) * greatest(
        1, weight_10_years_ago_kg / reported_weight_kg, weight_at_25_kg / reported_weight_kg
    ) as highest_bmi,
    self_rated_health in ('fair', 'poor') as is_in_poor_health,
    died,
    months_from_exam
from {{ ref('nhanes_people') }}
where age >= 20 and pooled_exam_weight > 0
