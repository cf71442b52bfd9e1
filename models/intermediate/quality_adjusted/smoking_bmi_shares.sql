-- One row per population, survey, age group, smoking status and BMI class. The starter supplies the
-- NHANES cycles that are not loaded, but a user's own series stands alone.
select *
from (
    {{ preferred_estimates('smoking_bmi_shares', by=['population', 'first_year']) }}
) as preferred
where
    input_origin = 'user_table'
    or population not in (select population from {{ source('user', 'user_smoking_bmi_shares') }})
