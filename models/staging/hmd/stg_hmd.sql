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
-- Both databases have the nation, by different methods, and HMD's series is the longer.
where
    not (database = 'usmdb' and population is not distinct from 'USA')
    or not exists (
        select 1 from {{ source('hmd', 'hmd') }}
        where database = 'hmd' and population = 'USA'
    )
