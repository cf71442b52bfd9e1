{{ config(materialized='view') }}

with children as (
    select * from {{ ref('stg_nhis_ipums') }}
    where age < 18
    union all by name
    select * from {{ ref('stg_nhis_nchs') }}
    where age < 18 and file = 'person'
),

people as (
    select
        '' as prefix,
        year as first_year,
        year as last_year,
        sex,
        age,
        is_top_coded,
        stratum,
        psu,
        person_weight as weight,
        self_rated_health,
        is_limited,
        died,
        years_followed,
        person_mortality_weight as mortality_weight
    from {{ ref('nhis_people') }}
    union all
    select
        '',
        year as first_year,
        year as last_year,
        children.sex,
        children.age,
        false,
        coalesce(children.stratum, -year),
        coalesce(children.psu, children.line),
        if(samples.has_person_weight, children.person_weight, children.sample_weight),
        children.self_rated_health,
        children.is_limited,
        null,
        null,
        null
    from children
    inner join {{ ref('nhis_samples') }} as samples using (source_id, year)
    where samples.is_used
    union all
    select
        'nhanes_',
        first_year,
        last_year,
        sex,
        age,
        is_top_coded,
        stratum,
        psu,
        interview_weight,
        self_rated_health,
        -- Children are asked other questions about limitation.
        if(age >= 18, is_limited, null),
        died,
        -- Months are counted whole, so a death comes half a month later on average.
        (months_from_interview + 0.5) / 12,
        interview_weight as mortality_weight
    from {{ ref('nhanes_people') }}
),

answers as (
    select
        * exclude (prefix, self_rated_health, is_limited),
        prefix || 'self_rated_health' as health_measure,
        self_rated_health in ('fair', 'poor') as is_unhealthy
    from people
    union all by name
    select
        * exclude (prefix, self_rated_health, is_limited),
        prefix || 'activity_limitation' as health_measure,
        is_limited as is_unhealthy
    from people
),

asked as (
    select distinct
        health_measure,
        first_year
    from answers
    where is_unhealthy is not null
)

select * from answers
semi join asked using (health_measure, first_year)
