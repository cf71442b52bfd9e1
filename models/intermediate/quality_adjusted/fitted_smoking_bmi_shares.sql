with people as (
    select * replace (least(age // 5 * 5, 80) as age)
    from {{ ref('smoking_bmi_people') }}
    where is_survey_usable and smoking_status is not null and bmi_class is not null
),

risks as (
    select
        *,
        unnest(['smoking', 'obesity']) as risk,
        unnest([smoking_status = 'current', bmi_class like 'obese%']) as is_exposed
    from people
),

prevalence as (
    {{ design_prevalence('risks', 'is_exposed', ['first_year'], ['risk']) }}
),

-- Clustering shrinks every age group's sample as it does the whole survey's.
clustering as (
    select
        first_year,
        greatest(
            avg(effective_sample_size * pow(standard_error, 2) / (prevalence * (1 - prevalence))), 1
        ) as design_effect
    from prevalence
    where prevalence > 0 and prevalence < 1
    group by first_year
),

age_groups as (
    select
        first_year,
        last_year,
        age,
        sum(weight) as total,
        pow(sum(weight), 2) / sum(weight * weight) as unclustered_size
    from people
    group by first_year, last_year, age
    qualify count(*) over (partition by first_year) = 13
),

cells as (
    select
        first_year,
        age,
        smoking_status,
        bmi_class,
        sum(weight) as weight
    from people
    group by all
)

select
    'USA' as population,
    first_year,
    age_groups.last_year,
    age,
    smoking_status,
    bmi_class,
    round(coalesce(cells.weight, 0) / age_groups.total, 5) as share,
    round(age_groups.unclustered_size / clustering.design_effect, 2) as effective_sample_size
from age_groups
inner join clustering using (first_year)
cross join
    unnest(['never', 'former_10_years_or_more', 'former_under_10_years', 'current'])
        as statuses (smoking_status)
cross join unnest(['normal', 'overweight', 'obese_1', 'obese_2']) as classes (bmi_class)
left join cells using (first_year, age, smoking_status, bmi_class)
