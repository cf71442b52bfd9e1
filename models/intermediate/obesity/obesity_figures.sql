{{ config(materialized='ephemeral') }}

with effects as (
    select * from {{ ref('life_expectancy_effects') }}
    where population = 'USA' and scenario = 'baseline' and base_year = 2010 and driver != 'smoking'
),

validation as (
    select
        *,
        case transition_model
            when 'transitions_1988_1994' then 1990
            when 'transitions_1999_2002' then 2000
            when 'transitions_2007_2008' then 2010
        end as year
    from {{ ref('bmi_validation') }}
    where population = 'USA' and year is not null
)

select
    'change in life expectancy at 40: '
    || if(driver = 'obesity', 'obesity', 'smoking and obesity')
    || if(variant = 'main', '', ', published coefficients') as quantity,
    sex,
    year,
    change_years as computed,
    change_years_lower as computed_lower,
    change_years_upper as computed_upper
from effects
where variant in ('main', 'published_coefficients')
union all by name
select
    'obesity effect less the main one: ' || variants.variant as quantity,
    sex,
    year,
    variants.change_years - main.change_years as computed
from effects as variants
inner join effects as main using (driver, sex, year)
where
    driver = 'obesity'
    and main.variant = if(variants.variant like 'published%', 'published_coefficients', 'main')
union all by name
{{ unpack(ref('check_bmi_transitions'), 'as_printed') }}
{% for kind in ('predicted', 'measured') %}
    union all by name
    select
        format('{{ kind }} share aged {}-{}: {}', age_start, age_end, bmi_class) as quantity,
        'both' as sex,
        year,
        {{ kind }}_share as computed,
        {{ kind }}_share_lower as computed_lower,
        {{ kind }}_share_upper as computed_upper
    from validation
{% endfor %}
union all by name
select
    'root mean squared error of the shares' as quantity,
    'both' as sex,
    year,
    sqrt(avg(pow(predicted_share - measured_share, 2))) as computed
from validation
group by year
union all by name
select
    'share obese at ages 25-84' as quantity,
    sex,
    year,
    obese_share as computed,
    obese_share_lower as computed_lower,
    obese_share_upper as computed_upper
from {{ ref('obesity_projection') }}
where population = 'USA' and scenario = 'baseline' and base_year = 2010
