{# The rows of the user's tables that are of use only if their population is forecast. #}
{% macro own_population_rows() -%}
    select source_id, population, line from {{ source('user', 'user_death_rates') }}
    {% for table in declared_sources() if table.source_name == 'user' -%}
        {% set meta = table.config.meta -%}
        {% if 'population' in meta.key and not meta.stands_alone and table.name != 'user_death_rates' -%}
            union all
            select source_id, population, line from raw.{{ table.name }}
        {% endif -%}
    {% endfor -%}
{%- endmacro %}
