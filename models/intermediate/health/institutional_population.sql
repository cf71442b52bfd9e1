{{ config(materialized='view') }}

select * exclude (source_id, line) from {{ source('user', 'user_institutional_population') }}
union all by name
select * from {{ starter_rows('us_institutional_population') }}
where population not in (
    select population from {{ source('user', 'user_institutional_population') }}
)
