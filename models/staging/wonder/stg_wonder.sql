{{ config(materialized='ephemeral') }}

-- A sum is null unless every age in the group is known: WONDER hides or suppresses small counts.
with age_groups as (
    select
        source_id,
        coalesce(state, 'USA') as area,
        state is not null as is_state,
        cause,
        sex,
        year,
        least(first_age // 5 * 5, 85) as age,
        sum(last_age - first_age + 1) = if(min(first_age) >= 85, 26, 5) as has_every_age,
        if(count(deaths) = count(*), sum(deaths), null) as deaths,
        if(count(population) = count(*), sum(population), null) as population
    from {{ source('wonder', 'wonder') }}
    where first_age >= 40
    group by source_id, state, cause, sex, year, age
)

select
    source_id,
    area,
    is_state,
    sex,
    year,
    age,
    unnest([cause, 'population']) as quantity,
    unnest(if(has_every_age, [deaths, population], [null, null])) as value
from age_groups
