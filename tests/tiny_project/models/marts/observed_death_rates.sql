select
    population,
    sex,
    year,
    age,
    arg_max(value, vintage) as death_rate,
    cast(null as double) as exposure
from {{ source('hmd', 'hmd') }}
group by all
