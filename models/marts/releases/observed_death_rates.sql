-- One row per population, sex, year and age, as supplied. Two releases' copies show the revisions.
select
    population,
    sex,
    year,
    age,
    death_rate,
    exposure,
    input_origin,
    is_graduated,
    is_open_group or age = 110 as is_open_group
from {{ ref('supplied_death_rates') }}
