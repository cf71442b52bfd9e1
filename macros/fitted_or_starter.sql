{# Results that no user supplies: a population's own fit, or else the starter copy. #}
{% macro fitted_or_starter(name) -%}
    select *, 'extracts' as input_origin from {{ ref('fitted_' ~ name) }}
    union all by name
    select *, 'starter' as input_origin from {{ starter_rows('starter_' ~ name) }}
    where
        population in (select population from {{ ref('populations') }})
        and population not in (select population from {{ ref('fitted_' ~ name) }})
{%- endmacro %}
