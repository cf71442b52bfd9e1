{{ config(materialized='view') }}

-- One row per adult and health measure that their survey year asked about.
with people as (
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
        is_limited,
        died,
        -- Months are counted whole, so a death comes half a month later on average.
        (months_from_interview + 0.5) / 12,
        interview_weight as mortality_weight
    from {{ ref('nhanes_people') }}
    where age >= 18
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
