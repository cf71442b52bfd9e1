{{ config(materialized='ephemeral') }}

select
    source_id,
    countries.area,
    if(raw_rows.sex = 1, 'male', 'female') as sex,
    year,
    least(raw_rows.age, 85) as age,
    quantity,
    sum(value) as value
from {{ source('who', 'who_raw') }} as raw_rows
inner join {{ ref('who_countries') }} as countries using (who_code)
where
    raw_rows.sex in (1, 2)
    -- Formats 3 and 4 close at 75 and over. Later ones close sooner, or have ten-year groups.
    and (age_format <= 2 or (age_format <= 4 and raw_rows.age < 75))
group by all
