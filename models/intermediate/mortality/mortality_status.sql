-- One row per population, for its death rates and for each model.
select
    population,
    'life_expectancy' as analysis,
    'death_rates' as part,
    'complete' as status,
    input_origin,
    format('Death rates for {} to {}.', first_year, last_year)
    || if(input_origin = 'starter', ' Add HMD''s Mx_1x1.txt to use your own.', '') as note
from {{ ref('populations') }}
union all by name
{{ unpack(ref('project_mortality'), 'status') }}
