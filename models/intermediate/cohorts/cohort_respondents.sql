{{ config(materialized='view') }}

with people as (
    select
        'NHANES' as source,
        last_year as survey_year,
        cast(floor((first_year + last_year) / 2 - age) as integer) as birth_year,
        sex,
        age,
        is_top_coded,
        -- Each cycle is estimated on its own, so it takes its own weights.
        interview_weight as smoking_weight,
        if(is_pregnant, 0, exam_weight) as body_weight,
        smoking_status,
        never_smoked_regularly,
        age_started_smoking,
        years_since_quitting,
        measured_bmi as bmi,
        false as is_self_reported,
        -- Each person's error in reporting their weight now is taken to hold for their recall.
        measured_bmi + (weight_10_years_ago_kg - reported_weight_kg)
        / pow(measured_height_cm / 100, 2) as bmi_10_years_ago
    from {{ ref('nhanes_people') }}
    union all by name
    select
        'NHIS' as source,
        year as survey_year,
        birth_year,
        sex,
        age,
        is_top_coded,
        smoking_weight,
        adult_weight as body_weight,
        smoking_status,
        never_smoked_regularly,
        age_started_smoking,
        years_since_quitting,
        reported_bmi as bmi,
        true as is_self_reported
    from {{ ref('nhis_people') }}
    where smoking_status is not null or reported_bmi is not null
)

select
    *,
    {{ five_year_cohort('birth_year') }} as birth_cohort
from people
where age >= 18 and sex is not null
