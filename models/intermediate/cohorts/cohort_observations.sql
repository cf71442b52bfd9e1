-- What cohort histories are fitted to. Extracts join the starter survey by survey, and CISNET's
-- tables, which have no survey year, cohort by cohort.
with candidates as (
    select
        *,
        if(is_user_table, 'user_table', 'extracts') as input_origin
    from {{ ref('fitted_cohort_observations') }}
    union all by name
    select
        *,
        'starter' as input_origin
    from {{ starter_rows('starter_cohort_observations') }}
    where population in (select population from {{ ref('populations') }})
),

in_parts as (
    select
        candidates.*,
        -- NHANES 2017-2020 holds the people of 2017-2018, so a cycle goes by its first year.
        coalesce(
            cast(cycles.first_year as varchar), cast(survey_year as varchar), sex || birth_cohort
        ) as part
    from candidates
    left join {{ ref('nhanes_cycles') }} as cycles
        on source in ('NHANES', 'NHANES recall') and survey_year = cycles.last_year
)

select * exclude (part)
from (
    {{ best_origin('from in_parts', ['population', 'series', 'source', 'part'], 'sample_size') }}
) as chosen
{% for series, column in (
    ('user_smoking', 'years_smoked_before_40'), ('user_obesity', 'obesity_at_40'),
) %}
    union all by name
    select
        population,
        '{{ series }}' as series,
        'User''s table' as source,
        sex,
        birth_cohort,
        40 as age,
        {{ column }} as value,
        false as is_self_reported,
        false as is_projection,
        true as is_user_table,
        'user_table' as input_origin
    from {{ source('user', 'user_cohort_histories') }}
{% endfor %}
