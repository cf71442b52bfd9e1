{{ config(materialized='ephemeral') }}

-- One row per population and health measure, and one for each part of it that did not run.
with fitted as (
    {{ unpack(ref('project_health'), 'status') }}
    union all by name
    {{ unpack(ref('project_default_health'), 'status') }}
),

origins as (
    select distinct
        population,
        health_measure as part,
        input_origin
    from {{ ref('health_prevalence') }}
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
        when coalesce(origins.input_origin, '') != 'starter' then ''
        when part = 'self_rated_health' then ' The starter series is from a subsample of NHIS.'
        when part = 'activity_limitation' then ' Add NHIS with LANY and LATOTAL for 1982-2018.'
    end) as note
from fitted
left join origins using (population, part)
union all by name
select
    population,
    'health_expectancy' as analysis,
    part,
    'not_run' as status,
    if(
        population = 'USA',
        'Needs NHIS files that ask this question.',
        'Needs health_prevalence and health_hazard_ratios tables for this population.'
    ) as note
from expected
anti join origins using (population, part)
