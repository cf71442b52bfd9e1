{% set candidates -%}
    select
        *,
        coalesce(age_end < 18, false) as is_child,
        coalesce(
            effective_sample_size, prevalence * (1 - prevalence) / nullif(pow(standard_error, 2), 0)
        ) as size
    from (
        select * exclude (source_id, line), 'user_table' as input_origin
        from {{ source('user', 'user_health_prevalence') }}
        union all by name
        select *, 'extracts' as input_origin from {{ ref('fitted_health_prevalence') }}
        union all by name
        select *, 'starter' as input_origin from {{ starter_rows('us_health_prevalence') }}
        where population in (select population from {{ ref('populations') }})
    ) as origins
{%- endset %}

-- Children are chosen apart from adults, since most files have none.
with best as (
    {{ best_origin(
        candidates, ['population', 'health_measure', 'first_year', 'is_child'], 'size'
    ) }}
),

-- A user's table replaces the whole measure, but for children that one of its rounds leads on from.
kept as (
    select * from best
    qualify
        input_origin = 'user_table'
        or not bool_or(input_origin = 'user_table') over (partition by population, health_measure)
        or is_child and 18 = min(age_start) filter (input_origin = 'user_table') over (
            partition by population, health_measure, first_year, last_year
        )
),

breaks as (
    select
        population,
        health_measure,
        first_year as questionnaire_year,
        max(question_changes_at_age) as question_changes_at_age
    from (
        select * from {{ ref('health_questionnaires') }}
        union all by name
        select
            population,
            health_measure,
            questionnaire_year as first_year
        from kept
        where questionnaire_year is not null
    ) as known_and_declared
    group by all
)

select
    kept.population,
    kept.health_measure,
    kept.sex,
    kept.first_year,
    kept.last_year,
    kept.age_start,
    kept.age_end,
    kept.prevalence,
    kept.standard_error,
    kept.sample_size,
    kept.effective_sample_size,
    cast(breaks.questionnaire_year as integer) as questionnaire_year,
    cast(breaks.question_changes_at_age as integer) as question_changes_at_age,
    kept.input_origin
from kept
asof left join breaks
    on
        kept.population = breaks.population and kept.health_measure = breaks.health_measure
        and kept.first_year >= breaks.questionnaire_year
