{{ config(materialized='ephemeral') }}

select
    sex,
    {{ bmi_correction_race('race') }} as race,
    {{ bmi_correction_age('age') }} as age,
    pooled_exam_weight as weight,
    reported_bmi,
    measured_bmi
from {{ ref('nhanes_people') }} as people
where
    people.age between 25 and 84 and not is_top_coded and not is_pregnant
    and pooled_exam_weight > 0 and reported_bmi > 0 and measured_bmi > 0
