with measurements as (
    select
        source,
        is_self_reported,
        survey_year,
        sex,
        birth_cohort,
        age,
        bmi,
        body_weight
    from {{ ref('cohort_respondents') }}
    union all
    -- Recall fills the years between surveys. It stops at 42, before many of the obese have died.
    select
        source || ' recall',
        false,
        survey_year,
        sex,
        birth_cohort,
        age - 10,
        bmi_10_years_ago,
        body_weight
    from {{ ref('cohort_respondents') }}
    where age - 10 <= 42
),

anchors as (
    select cast(exact.age as integer) as anchor_age from range(25, 65, 5) as exact (age)
),

-- A group's people are spread evenly over its ages and years.
spread as (
    select
        *,
        {{ five_year_cohort('years.year - ages.age') }} as birth_cohort,
        sample_size / (last_year - first_year + 1) / (age_end - age_start + 1) as people
    from {{ source('user', 'user_obesity_prevalence') }}
    cross join lateral unnest(range(first_year, last_year + 1)) as years (year)
    cross join lateral unnest(range(age_start, age_end + 1)) as ages (age)
)

select
    'USA' as population,
    false as is_user_table,
    source,
    is_self_reported,
    survey_year,
    sex,
    birth_cohort,
    anchor_age as age,
    sum(if(round(bmi, 1) >= 30, body_weight, 0)) / sum(body_weight) as value,
    pow(sum(body_weight), 2) / sum(body_weight * body_weight) as sample_size
from measurements
inner join anchors on measurements.age between anchor_age - 3 and anchor_age + 2
where bmi is not null and body_weight > 0
group by all
union all
select
    population,
    true,
    source,
    is_self_reported,
    last_year,
    sex,
    birth_cohort,
    anchor_age,
    sum(obesity_prevalence * people) / sum(people),
    sum(people)
from spread
inner join anchors on spread.age between anchor_age - 3 and anchor_age + 2
group by all
