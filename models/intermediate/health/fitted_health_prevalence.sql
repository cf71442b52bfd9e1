with people as (
    select
        *,
        -- Ages from 85 are one open group, as they are in most years' public files.
        least(age, 85) as age_start,
        -- Children are a sample apart, since their files number the strata in their own way.
        age < 18 as is_child,
        is_top_coded or age >= 85 as is_open
    from {{ ref('health_answers') }}
    where age is not null
),

cells as (
    {{ design_prevalence(
        'people', 'is_unhealthy', ['health_measure', 'first_year', 'last_year', 'is_child'],
        ['sex', 'age_start', 'is_open']
    ) }}
)

select
    'USA' as population,
    health_measure,
    sex,
    first_year,
    last_year,
    age_start,
    if(is_open, null, age_start) as age_end,
    prevalence,
    standard_error,
    sample_size,
    effective_sample_size
from cells
union all by name
select * from {{ ref('acs_prevalence') }}
