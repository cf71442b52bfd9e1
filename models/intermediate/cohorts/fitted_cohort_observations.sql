with observations as (
    select
        *,
        'USA' as population,
        false as is_user_table,
        false as is_self_reported
    from {{ ref('smoking_observations') }}
    union all by name
    select
        *,
        'obesity' as series,
        false as is_projection
    from {{ ref('obesity_observations') }}
    qualify
        is_user_table = bool_or(is_user_table) over (partition by population, source, survey_year)
)

select
    population,
    series,
    source,
    survey_year,
    sex,
    birth_cohort,
    age,
    value,
    sample_size,
    is_self_reported,
    is_projection,
    is_user_table
from observations
where birth_cohort between 1865 and 2040
