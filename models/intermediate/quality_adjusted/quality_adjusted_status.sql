-- One row per population and part of the quality-adjusted analysis.
{{ config(materialized='ephemeral') }}

with found as (
    select
        population,
        'smoking_bmi_shares' as part,
        arg_max(input_origin, first_year) as input_origin,
        format(
            '{} surveys from {} to {}, of which {} are the starter''s.',
            count(distinct first_year),
            min(first_year),
            max(last_year),
            count(distinct first_year) filter (input_origin = 'starter')
        ) as note
    from {{ ref('smoking_bmi_shares') }}
    group by population
    union all
    select
        population,
        'hazard_ratios',
        min(input_origin) filter (variant = 'main'),
        'Variants: ' || string_agg(distinct variant, ', ' order by variant) || '.'
    from {{ ref('smoking_bmi_hazard_ratios') }}
    group by population
    having bool_or(variant = 'main')
    union all
    select
        population,
        if(term = 'mean_utility', 'utility_norms', 'utility_decrements') as part,
        min(input_origin),
        case min(input_origin)
            when 'published' then 'Published figures. Add MEPS 2003 (HC-079) to fit them.'
            when 'extracts' then 'Fitted on MEPS 2003.'
            else 'Your table.'
        end
    from {{ ref('utilities') }}
    group by population, part
    union all
    select
        population,
        'projection',
        null,
        'From ' || array_to_string(list_sort(list(distinct base_year)), ' and ') || '.'
    from {{ ref('quality_adjusted_life_expectancy') }}
    group by population
),

needs (part, need) as (
    values
    ('smoking_bmi_shares', 'Add a smoking_bmi_shares table.'),
    ('hazard_ratios', 'Add a smoking_bmi_hazard_ratios table with the variant main.'),
    ('utility_norms', 'Add a utility_norms table.'),
    ('utility_decrements', 'Add a utility_decrements table.'),
    (
        'projection',
        'It needs the other parts, and a base_year with death rates, three surveys in the 15 years '
        || 'before it, and one of them in the last two.'
    )
),

reasons as (
    select
        'USA' as population,
        part,
        string_agg(reason, ' ' order by reason) as reason
    from ({{ unpack(ref('fit_quality_adjusted'), 'failures') }}) as failures
    group by part
)

{{ status_of_parts('quality_adjusted') }}
