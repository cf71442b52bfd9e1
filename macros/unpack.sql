{# One of the tables that a Python model returned through `cohortspan.runtime.tables.bundle`. #}
{% macro unpack(model, table) -%}
    select unnest({{ table }}, recursive := true) from {{ model }}
{%- endmacro %}
