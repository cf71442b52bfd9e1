{# Every raw table's declaration. The graph exists only once dbt has parsed the project. #}
{% macro declared_sources() -%}
    {% if execute and graph is defined %}
        {{ return(graph.sources.values() | selectattr('package_name', 'eq', 'cohortspan') | list) }}
    {% endif %}
{%- endmacro %}
