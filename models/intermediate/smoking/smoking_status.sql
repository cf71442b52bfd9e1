-- One row per population and part of the smoking analysis.
{{ config(materialized='ephemeral') }}

{% set needs_deaths = 'Add lung cancer deaths from the WHO Mortality Database or CDC WONDER' %}
with holdout as (
    {{ fitted_or_starter('lung_cancer_holdout') }}
),

found as (
    select
        population,
        'lung_cancer_rates' as part,
        arg_max(input_origin, year) as input_origin,
        format('Rates for {} to {}.', min(year), max(year)) as note
    from {{ ref('lung_cancer_rates') }}
    group by population
    union all
    select
        population,
        'lung_cancer_model',
        min(input_origin),
        case min(input_origin)
            when 'starter' then 'Fitted on CISNET''s series. {{ needs_deaths }} to refit it.'
            when 'user_table' then 'Your elasticities.'
            else 'Fitted on the baseline cohort histories.'
        end
    from {{ ref('lung_cancer_elasticities') }}
    where variant = 'main'
    group by population
    union all
    select
        population,
        if(variant = 'main', 'translation_factors', 'alternative_factors') as part,
        min(input_origin),
        'Variants: ' || string_agg(distinct variant, ', ' order by variant) || '.'
    from {{ ref('translation_factors') }}
    group by population, part
    union all
    select
        population,
        'holdout',
        min(input_origin),
        format('Fitted through 1999, and tested on {} to {}.', min(first_year), max(last_year))
    from holdout
    group by population
    union all
    select
        population,
        'projection',
        null,
        'From ' || array_to_string(list_sort(list(distinct base_year)), ' and ') || '.'
    from {{ ref('smoking_effects') }}
    group by population
),

needs (part, need) as (
    values
    ('lung_cancer_rates', '{{ needs_deaths }}, or a lung_cancer_rates table.'),
    ('lung_cancer_model', '{{ needs_deaths }}, and cohort smoking histories.'),
    ('translation_factors', 'Add WHO''s deaths for 21 countries, or a translation_factors table.'),
    (
        'alternative_factors',
        'Add WONDER exports by state (lung cancer, and all causes), a mortality_panel table or a '
        || 'translation_factors table.'
    ),
    ('holdout', '{{ needs_deaths }}, for ten years before 2000 and some after.'),
    (
        'projection',
        'It needs cohort smoking histories, the lung cancer model, translation factors, and a '
        || 'base_year that has both death rates and lung cancer rates.'
    )
),

failures as (
    select
        population,
        'lung_cancer_model' as part,
        variant,
        reason
    from ({{ unpack(ref('fit_lung_cancer'), 'failures') }}) as lung_cancer
    union all
    select
        population,
        if(variant = 'main', 'translation_factors', 'alternative_factors'),
        variant,
        reason
    from ({{ unpack(ref('fit_translation_factors'), 'failures') }}) as panels
    cross join {{ ref('populations') }}
),

reasons as (
    select
        population,
        part,
        array_to_string(
            list_sort(list(distinct format('Your data cannot fit {}: {}.', variant, reason))), ' '
        ) as reason
    from failures
    group by all
)

{{ status_of_parts('smoking') }}
