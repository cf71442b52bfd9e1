{{ config(materialized='ephemeral') }}

{% set analyses = ['healthy_life_expectancy'] %}
{% do analyses.append('health_expectancy') if var('paper_analyses', true) %}

with fitted as (
    {{ stack(
        ['project_healthy_life.status', 'backtest_healthy_life.status'],
        papers=['project_health.status', 'project_default_health.status'],
    ) }}
),

rounds as (
    select
        population,
        health_measure as part,
        input_origin,
        first_year,
        -- A whole year of NHIS has over 15,000 adults.
        health_measure in ('activity_limitation', 'self_rated_health')
        and input_origin != 'user_table' and sum(sample_size) < 10000 as is_subsample
    from {{ ref('health_prevalence') }}
    where age_start >= 18
    group by population, health_measure, input_origin, first_year
),

origins as (
    select
        population,
        part,
        -- Where rounds come from both, the starter is the lesser news.
        arg_min(input_origin, input_origin = 'starter') as input_origin,
        count(*) filter (is_subsample) as subsample_count
    from rounds
    group by all
),

expected as (
    select
        population,
        unnest(if(population = 'USA', ['activity_limitation', 'self_rated_health'], ['prevalence']))
            as part
    from {{ ref('populations') }}
    where population = 'USA' or population not in (select origins.population from origins)
)

select
    fitted.* exclude (input_origin, note),
    origins.input_origin,
    concat(fitted.note, case
        when origins.subsample_count > 0
            then format(' {} of its years are from a subsample of NHIS.', origins.subsample_count)
        when part = 'activity_limitation' and fitted.status != 'complete'
            then ' Add NHIS with LANY and LATOTAL for 1982-2018.'
    end) as note
from fitted
left join origins using (population, part)
union all by name
select
    population,
    unnest({{ analyses }}) as analysis,
    part,
    'not_run' as status,
    if(
        population = 'USA',
        'Needs NHIS files that ask this question.',
        'Needs a health_prevalence table for this population.'
    ) as note
from expected
anti join origins using (population, part)
