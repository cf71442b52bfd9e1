select
    population,
    input_origin,
    min(year) as first_year,
    max(year) as last_year
from {{ ref('death_rates') }}
group by all
