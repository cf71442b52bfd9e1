with surveys as (
    select
        'NHANES' as source,
        first_year,
        last_year,
        sex,
        age,
        smoking_status,
        interview_weight as weight
    from {{ ref('nhanes_people') }}
    where age >= 20
    union all by name
    select
        'NHIS' as source,
        year as first_year,
        year as last_year,
        sex,
        age,
        smoking_status,
        smoking_weight as weight
    from {{ ref('nhis_people') }}
    where age >= 18
),

answers as (
    select
        *,
        greatest(least(age // 5 * 5, 80), 20) as age_group
    from surveys
    where weight > 0 and smoking_status is not null and sex is not null
)

select
    'USA' as population,
    source,
    first_year,
    last_year,
    sex,
    if(age_group = 20 and source = 'NHIS', 18, age_group) as age_start,
    nullif(age_group + 4, 84) as age_end,
    sum(if(smoking_status = 'current', weight, 0)) / sum(weight) as current_smoker_share,
    sum(if(smoking_status = 'former', weight, 0)) / sum(weight) as former_smoker_share,
    pow(sum(weight), 2) / sum(weight * weight) as effective_sample_size
from answers
group by source, first_year, last_year, sex, age_group
