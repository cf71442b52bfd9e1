{{ config(materialized='ephemeral') }}

with attempts as ({{ unpack(ref('fit_bmi_models'), 'attempts') }}),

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
)

select
    population,
    'obesity' as analysis,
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
