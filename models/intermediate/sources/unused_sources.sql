-- depends_on: {{ source('build', 'build_sources') }}
with forecast as (
    select * from {{ ref('populations') }}
),

left_out as (
    select source_id
    from (
        select null as source_id
        {% for table in declared_sources() if table.config.meta.only_for_papers -%}
            union all
            select source_id from raw.{{ table.name }}
        {% endfor %}
    ) as files
    where source_id is not null and (
        select document ->> 'paper_analyses' from {{ source('build', 'build_settings') }}
    ) = 'false'
),

health_years as (
    select distinct
        health_measure,
        first_year
    from {{ ref('health_prevalence') }}
    where input_origin = 'extracts' and population = 'USA'
),

nhis_years as (
    select
        unnest(source_ids) as source_id,
        year,
        measures,
        list_has_any(measures, ['smoking', 'weight'])
        or year in (select people.year from {{ ref('nhis_people') }} as people where people.died)
        or year in (
            select first_year from health_years
            where health_measure in ('self_rated_health', 'activity_limitation')
        ) as is_used
    from {{ ref('nhis_samples') }} as samples
    where samples.is_used
),

nhis_files as (
    select source_id from {{ source('nhis', 'nhis_ipums_codes') }}
    union
    select source_id from {{ source('nhis', 'nhis_nchs') }}
),

-- A file may land in several tables, so it can have several of these verdicts.
verdicts (source_id, is_used, reason) as (
    select
        source_id,
        is_newest and coalesce(forecast.input_origin = 'extracts', false),
        case
            when forecast.input_origin is null
                then 'Its population is left out by the populations setting.'
            when forecast.input_origin = 'user_table'
                then 'Your own table of death rates takes its place.'
            else 'A newer file, or another copy, has all of its years.'
        end
    from {{ ref('hmd_vintages') }}
    left join forecast using (population)
    union
    select
        source_id,
        false,
        'The Human Mortality Database''s files for the United States take its place.'
    from {{ source('hmd', 'hmd') }}
    anti join {{ ref('stg_hmd') }} using (source_id)
    union
    select
        source_id,
        population = 'USA' or population in (select population from forecast),
        'None of its states has death rates in this build.'
    from {{ source('acs', 'acs') }}
    union
    select
        source_id,
        coalesce(is_used, false),
        case
            when year is null
                then 'Another file has more people or more measures for each of its years.'
            when len(measures) = 0 then 'It has no variable on health, smoking, weight or death.'
            else 'The starter''s larger sample, or your own table, supplies each of its years.'
        end
    from nhis_files
    left join nhis_years using (source_id)
    union
    select
        source_id,
        coalesce(publicid in (select public_id from {{ ref('nhis_records') }}), false),
        'None of its people is in an NHIS file that is loaded.'
    from {{ source('nhis', 'nhis_mortality') }}
    {% for component in ('demo', 'bmx', 'whq', 'smq', 'huq', 'pfq', 'mortality') %}
        union
        select
            source_id,
            seqn in (select seqn from {{ ref('nhanes_people') }}),
            if(
                seqn in (select seqn from {{ ref('stg_nhanes_demo') }}),
                'The files of 2017-2018 are used in place of those of 2017-March 2020.',
                'Its cycle has no DEMO file. Add it.'
            )
        from {{ source('nhanes', 'nhanes_' ~ component) }}
        {% if component == 'mortality' %}where survey = 'nhanes'{% endif %}
    {% endfor %}
    union
    select
        source_id,
        seqn in (select seqn from {{ source('nhanes_iii', 'nhanes_iii_adult') }}),
        'It is of use only with NHANES III''s adult.dat. Add it.'
    from {{ source('nhanes', 'nhanes_mortality') }}
    where survey = 'nhanes_iii'
    union
    select
        source_id,
        'USA' in (select population from forecast),
        'It describes the United States, which is not forecast.'
    from {{ source('cisnet', 'cisnet') }}
    union
    select
        source_id,
        false,
        'Only the papers'' analyses read it, and paper_analyses is false.'
    from left_out
    union
    select
        source_id,
        population in (select population from forecast),
        'Its population is not forecast. Name it in the populations setting.'
    from ({{ own_population_rows() }}) as own
    anti join left_out using (source_id)
)

select
    source_id,
    min(reason) as reason
from verdicts
group by source_id
having not bool_or(is_used)
