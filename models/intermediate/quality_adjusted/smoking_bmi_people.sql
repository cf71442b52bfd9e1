-- Those in none of the 16 groups stay, for the survey design.
with surveys as (
    {{ stack(['nhanes_people', 'stg_nhanes_iii']) }}
)

select
    first_year,
    last_year,
    stratum,
    psu,
    pooled_exam_weight as weight,
    age,
    race,
    education = 'college' as has_college_degree,
    case
        when people.smoking_status != 'former' then people.smoking_status
        when years_since_quitting < 10 then 'former_under_10_years'
        when years_since_quitting >= 10 then 'former_10_years_or_more'
    end as smoking_status,
    {{ smoking_bmi_class('if(is_pregnant, null, measured_bmi)') }} as bmi_class,
    -- Where the time since quitting is not asked, leaving out former smokers would skew the rest.
    count(years_since_quitting) over (partition by first_year) > 0 as is_survey_usable,
    died,
    months_from_exam
from surveys as people
where
    age >= 20
    and pooled_exam_weight > 0
    and 'USA' in (select population from {{ ref('populations') }})
