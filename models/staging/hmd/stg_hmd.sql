-- One row per file, sex, year and age.
select
    source_id,
    population,
    quantity,
    vintage,
    sex,
    year,
    age,
    value,
    remaining_years,
    line
from {{ source('hmd', 'hmd') }}
