-- depends_on: {{ source('build', 'build_sources') }}
-- A user's table that refers to a population, health measure or survey that nothing defines.
with defined as (
    select
        population,
        coalesce(known.name, population) as name
    from (
        select 'USA' as population
        union
        select population from {{ ref('hmd_death_rates') }}
        union
        select population from {{ source('user', 'user_death_rates') }}
    ) as loaded
    left join {{ ref('known_populations') }} as known using (population)
),

referred as (
    {{ own_population_rows() }}
),

undefined as (
    select
        source_id,
        population,
        min(line) as line
    from referred
    where
        population not in (select population from defined)
        -- A table of every state may serve a build of a few.
        and not (
            population in (select population from {{ ref('known_populations') }})
            and source_id in (
                select others.source_id from referred as others
                where others.population in (select population from defined)
            )
        )
    group by all
),

measures as (
    select distinct
        population,
        health_measure
    from {{ ref('health_prevalence') }}
),

surveys as (
    {% for name in ('attributable_hazards', 'attributable_prevalence', 'death_distribution') %}
        select
            '{{ name }}' as table_name,
            source_id,
            population,
            survey
        from {{ source('user', 'user_' ~ name) }}
        {% if not loop.last %}union{% endif %}
    {% endfor %}
)

select
    source_id,
    cast(null as varchar) as other_source_id,
    format(
        'line {} is for the population {}, which has no death rates. The nearest that has is {}. '
        || 'Correct the name, or add that population''s death rates.',
        line,
        undefined.population,
        arg_max(
            defined.population || if(name = defined.population, '', ' (' || name || ')'),
            greatest(
                jaro_winkler_similarity(undefined.population, defined.population),
                jaro_winkler_similarity(undefined.population, upper(name))
            )
        )
    ) as message
from undefined
cross join defined
group by source_id, line, undefined.population
union all
select
    ratios.source_id,
    null,
    format(
        'line {} is for the health measure {}, of which {} has no prevalence. {}Correct the name, '
        || 'or add a health_prevalence table for it.',
        min(ratios.line),
        ratios.health_measure,
        ratios.population,
        coalesce('The nearest that it has is ' || arg_max(
            others.health_measure,
            jaro_winkler_similarity(ratios.health_measure, others.health_measure)
        ) || '. ', '')
    )
from {{ source('user', 'user_health_hazard_ratios') }} as ratios
left join measures as others on ratios.population = others.population
where ratios.population in (select population from {{ ref('populations') }})
group by ratios.source_id, ratios.population, ratios.health_measure
having count(*) filter (ratios.health_measure = others.health_measure) = 0
union all
select
    min(source_id),
    null,
    format(
        'it is for the survey {} of {}, but ours are nhanes and nhis of USA. Correct the name, or '
        || 'give all of attributable_hazards, attributable_prevalence and death_distribution.',
        survey, population
    )
from surveys
where not (population = 'USA' and survey in ('nhanes', 'nhis'))
group by population, survey
having count(distinct table_name) < 3
