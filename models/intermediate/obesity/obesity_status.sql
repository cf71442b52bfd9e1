-- One row per population and part of the obesity analysis.
{{ config(materialized='ephemeral') }}

with attempts as ({{ unpack(ref('fit_bmi_models'), 'attempts') }}),

bases as ({{ unpack(ref('project_obesity'), 'bases') }}),

supported as (
    select
        population,
        min(year) as first_year,
        max(year) as last_year
    from ({{ unpack(ref('project_obesity'), 'supported') }}) as years
    group by all
),

needs (model, files) as (
    values
    ('transitions_1988_1994', 'NHANES III''s adult.dat and exam.dat'),
    ('transitions_1999_2002', 'NHANES DEMO, BMX and WHQ for 1999-2002'),
    ('transitions_2007_2008', 'NHANES DEMO, BMX and WHQ for 2007-2008'),
    ('transitions_1999_2008', 'NHANES DEMO, BMX and WHQ for 1999-2008'),
    ('transitions_2009_2018', 'NHANES DEMO, BMX and WHQ for 2009-2018'),
    {% for model in (
        'hazard', 'hazard_unadjusted', 'hazard_without_age_25',
        'survival_by_bmi', 'survival_by_bmi_at_25',
    ) %}
        ('{{ model }}', 'NHANES DEMO, BMX, WHQ, SMQ and linked mortality'),
    {% endfor %}
    ('measured_at_25', 'a bmi_distributions table of ages 20-29 from 1960 on')
),

models as (
    select distinct on (population, model) * from {{ ref('bmi_coefficients') }}
    order by population, model, first_year, last_year
),

model_parts as (
    select
        population,
        model as part,
        case
            when models.input_origin is null then 'not_run'
            when model = 'measured_at_25' and models.first_year > 1962 then 'partial'
            else 'complete'
        end as status,
        models.input_origin,
        concat_ws(
            ' ',
            format('From surveys of {}-{}.', models.first_year, models.last_year),
            if(models.input_origin = 'extracts' and deaths is not null, format(
                '{} deaths among {} people.', deaths, sample_size
            ), null),
            format('It could not be fitted to your extracts: {}.', failure),
            case
                when population != 'USA' and status = 'not_run'
                    then 'It needs rows in a bmi_coefficients table; US estimates never stand in.'
                when status = 'partial'
                    then
                        'The paper has both series from 1960: add NHES I and NHANES I-III as a '
                        || 'bmi_distributions table.'
                when status = 'not_run' then format('It needs {}.', files)
                when models.input_origin = 'starter' then format('To refit it, add {}.', files)
            end
        ) as note
    from {{ ref('populations') }}
    cross join needs
    left join models using (population, model)
    left join attempts using (population, model)
),

projected as (
    select
        population,
        arg_max(input_origin, base_year) as input_origin,
        string_agg(
            format('{} starts from {} with {}.', base_year, survey, transition_model), ' '
            order by base_year
        ) as note
    from bases
    group by all
),

combined as (
    select distinct population from {{ ref('life_expectancy_effects') }}
    where driver = 'combined'
),

validated as (
    select
        population,
        max(last_year) as last_year,
        count(distinct transition_model) filter (first_year <= 1999) as early_checks
    from {{ ref('bmi_validation') }}
    group by all
),

parts as (
    select * from model_parts
    union all by name
    select
        population,
        'projection' as part,
        if(projected.note is null, 'not_run', 'complete') as status,
        projected.input_origin,
        coalesce(
            projected.note,
            format(
                'The surveys and death rates support a base_year from {} to {}, and before '
                || 'last_projection_year.', supported.first_year, supported.last_year
            ),
            'It needs, by the base year and last_fit_year, three surveys from 1999 on of measured '
            || 'BMI at 25-84 and one of BMI recalled at 25 (bmi_distributions), and the '
            || 'transition, hazard and survival models (bmi_coefficients).'
        ) as note
    from {{ ref('populations') }}
    left join projected using (population)
    left join supported using (population)
    union all by name
    select
        population,
        'combined_effect' as part,
        if(combined.population is null, 'not_run', 'complete') as status,
        if(status = 'complete', 'The product of', 'It needs')
        || ' the smoking and the obesity projections from one base year.' as note
    from {{ ref('populations') }}
    left join combined using (population)
    union all by name
    select
        population,
        'validation' as part,
        case
            when early_checks is null then 'not_run'
            when early_checks < 2 and population = 'USA' then 'partial'
            else 'complete'
        end as status,
        coalesce(
            format('Predicted against measured BMI, through {}.', validated.last_year) || if(
                status = 'partial',
                ' The paper''s check of 2000 needs NHANES III, and that of 1990 also NHANES II '
                || '(1976-1980) as a bmi_distributions table.',
                ''
            ),
            'It needs a transition model, and measured BMI with population counts ten years apart.'
        ) as note
    from {{ ref('populations') }}
    left join validated using (population)
)

select
    *,
    'obesity' as analysis
from parts
