-- What cohort histories are fitted to. A series comes from the user's extracts where they cover
-- enough cohorts to stand alone. Otherwise the starter's rows fill in around what they have.
with own as (
    select
        *,
        if(is_user_table, 'user_table', 'extracts') as input_origin
    from {{ ref('fitted_cohort_observations') }}
),

cohorts_seen_at_40 as (
    select
        population,
        series,
        sex,
        birth_cohort
    from own
    where age = 40 and not is_user_table
    group by all
    having coalesce(sum(sample_size) >= 150, true)
),

stands_alone as (
    select
        population,
        series
    from cohorts_seen_at_40
    group by all
    having count(*) >= 2 * 5 and (series = 'obesity' or min(birth_cohort) <= 1925)
)

select * from own
union all by name
select
    *,
    'starter' as input_origin
from {{ starter_rows('starter_cohort_observations') }} as starter
anti join stands_alone using (population, series)
where
    population in (select population from {{ ref('populations') }})
    and not exists (
        select 1 from own
        where
            own.population = starter.population and own.series = starter.series
            and own.source = starter.source and own.survey_year = starter.survey_year
    )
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
