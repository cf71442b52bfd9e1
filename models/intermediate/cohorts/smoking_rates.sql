-- Recall stops at the ages that a cohort has reached; CISNET's tables go on with their own
-- projection.
select
    * exclude (effective_sample_size),
    if(input_origin = 'user_table', 'user_table', 'survey_recall') as source
from (
    {{ preferred_estimates(
        'smoking_rates', ['population', 'sex', 'birth_cohort', 'age'], 'effective_sample_size'
    ) }}
) as preferred
-- A user's own table stands alone.
where
    input_origin = 'user_table'
    or population not in (select population from {{ source('user', 'user_smoking_rates') }})
union all by name
select
    'USA' as population,
    'cisnet' as source,
    sex,
    {{ five_year_cohort('birth_year') }} as birth_cohort,
    age,
    avg(initiation_rate) as initiation_rate,
    avg(cessation_rate) as cessation_rate,
    'extracts' as input_origin
from {{ ref('stg_cisnet') }}
group by all
