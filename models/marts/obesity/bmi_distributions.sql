select
    population,
    measure,
    source,
    cast(first_year as integer) as first_year,
    cast(last_year as integer) as last_year,
    sex,
    cast(age_start as integer) as age_start,
    cast(age_end as integer) as age_end,
    normal_share,
    overweight_share,
    obese_1_share,
    obese_2_share,
    effective_sample_size,
    cast(population_count as double) as population_count,
    input_origin
from {{ ref('surveyed_bmi') }}
