{# A result of the lung cancer model: from more deaths, or from a table of deaths that a user wrote. #}
{% macro fitted_or_starter(name) -%}
    {% set is_supplied -%}
        population in (select population from {{ source('user', 'user_lung_cancer_deaths') }})
    {%- endset %}
    {{ preferred_estimates(name, sized_by='death_count', keeps_fit=is_supplied, user=false) }}
{%- endmacro %}
