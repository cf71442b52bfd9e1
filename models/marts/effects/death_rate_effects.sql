with ratios as (
    select
        *,
        'smoking' as driver
    from {{ ref('smoking_death_rates') }}
    union all by name
    {{ unpack(ref('project_obesity'), 'ratios') }}
)

select
    population,
    scenario,
    driver,
    sex,
    base_year,
    year,
    age,
    death_rate_ratio,
    death_rate_ratio_lower,
    death_rate_ratio_upper
from ratios
