with estimates as (
    {{ unpack(ref('project_risks'), 'backtests') }}
)

select
    population,
    measure,
    source,
    origin_year,
    year,
    sex,
    age_start,
    age_end,
    forecast,
    no_change_forecast,
    observed,
    observed_standard_error
from estimates
