-- One row per population, health measure, sex and origin of the estimate.
with measures as (
    select distinct
        population,
        health_measure
    from {{ ref('health_prevalence') }}
    -- The starter has these two for healthy_life_expectancy, which needs no ratio.
    where
        input_origin != 'starter'
        or health_measure not in ('acs_disability', 'brfss_self_rated_health')
),

candidates as (
    select
        * exclude (source_id, line),
        'user_table' as input_origin,
        1 as preference
    from {{ source('user', 'user_health_hazard_ratios') }}
    union all by name
    select
        *,
        'extracts' as input_origin,
        2 as preference
    from {{ ref('fit_health_hazard_ratios') }}
    union all by name
    select
        population,
        health_measure,
        sex,
        hazard_ratio,
        {{ log_standard_error_of('hazard_ratio') }} as log_standard_error,
        'Cao (2015), for activity limitation in NHIS 1986-2004.' as note,
        'published' as input_origin,
        3 as preference
    from measures
    cross join {{ ref('cao_hazard_ratios') }}
    where population = 'USA'
)

select
    population,
    health_measure,
    sex,
    input_origin,
    hazard_ratio,
    {{ hazard_ratio_interval() }},
    log_standard_error,
    death_count,
    age_interaction_per_decade,
    age_interaction_p_value,
    year_interaction_per_decade,
    year_interaction_p_value,
    note,
    hazard_ratio is not null
    and preference = min(preference) filter (hazard_ratio is not null) over choices as is_default
from candidates
window choices as (partition by population, health_measure, sex)
