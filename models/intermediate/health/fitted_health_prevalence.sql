-- One row per population, health measure, sex, survey round and age from 35.
with people as (
    select
        *,
        -- Ages from 85 are one open group, as they are in most years' public files.
        if(age >= 35, least(age, 85), null) as age_start,
        is_top_coded or age >= 85 as is_open
    from {{ ref('health_answers') }}
),

cells as (
    {{ design_prevalence(
        'people', 'is_unhealthy', ['health_measure', 'first_year', 'last_year'],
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
where age_start >= 35
