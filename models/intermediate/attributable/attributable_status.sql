{{ config(materialized='ephemeral') }}

with totals as (
    select
        population,
        survey,
        max(input_origin) as input_origin,
        bool_or(input_origin = 'starter') as uses_starter,
        count(*) as wanted,
        count(attributable_share) as made,
        min(note) filter (attributable_share is null) as first_failure
    from {{ ref('obesity_attributable_deaths') }}
    where obesity_class = 'all'
    group by population, survey
),

origins as (
    select
        population,
        survey,
        string_agg(distinct origin, ', ' order by origin) as origins
    from (
        {% for name, table in (
            ('hazards', 'attributable_hazards'),
            ('prevalence', 'attributable_prevalence'),
            ('deaths', 'death_distribution'),
        ) %}
            select
                population,
                survey,
                '{{ name }} from ' || input_origin as origin
            from {{ ref(table) }}
            {% if not loop.last %}union all{% endif %}
        {% endfor %}
    )
    group by population, survey
),

projections as (
    select
        population,
        survey,
        count(distinct [hazard_model, sex, race]) as projected,
        max(standard_year) as standard_year
    from {{ ref('obesity_attributable_deaths_by_year') }}
    group by population, survey
),

checks as (
    select
        population,
        survey,
        count(distinct [variant, hazard_model, sex, race]) as wanted,
        count(distinct [variant, hazard_model, sex, race]) filter (hazard_ratio > 0) as made
    from {{ ref('obesity_hazard_ratio_variants') }}
    group by population, survey
),

surveys (population, survey, files) as (
    values
    ('USA', 'nhanes', 'NHANES''s DEMO, BMX and WHQ files with its linked mortality files'),
    (
        'USA', 'nhis',
        'NHIS with height, weight and linked deaths: an IPUMS extract with MORTSTAT and MORTDODY, '
        || 'or NCHS''s files with NHIS_<year>_MORT_2019_PUBLIC.dat'
    )
),

parts as (
    select
        population,
        survey as part,
        wanted,
        made,
        input_origin,
        case
            when made is null then format('Needs {}.', files)
            else format('{} of {} totals, with {}.', made, wanted, origins)
        end
        || coalesce(' ' || first_failure, '')
        || if(uses_starter, format(' To refit, add {}.', files), '') as note
    from surveys
    full join totals using (population, survey)
    left join origins using (population, survey)
    where made is not null or population in (select population from {{ ref('populations') }})
    union all
    select
        population,
        survey || '_projection',
        wanted,
        projected,
        input_origin,
        coalesce(
            format(
                '{} of {} series, over the ages at death of {}.', projected, wanted, standard_year
            ),
            'Needs hazard ratios, death rates, and cohorts seen in three five-year age groups.'
        )
    from totals
    left join projections using (population, survey)
    union all
    select
        population,
        survey || '_checks',
        checks.wanted,
        checks.made,
        if(checks.made is null, null, 'extracts'),
        coalesce(
            format('{} of {} checks. Any other says why not.', checks.made, checks.wanted),
            format('The checks and the descriptive tables need {}.', files),
            'The checks need a survey with linked deaths.'
        )
    from totals
    left join checks using (population, survey)
    left join surveys using (population, survey)
)

select
    population,
    'obesity_attributable_deaths' as analysis,
    part,
    case
        when made >= wanted then 'complete'
        when made > 0 then 'partial'
        else 'not_run'
    end as status,
    input_origin,
    note
from parts
