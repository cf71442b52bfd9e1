{# One of the tables that a Python model returned through `cohortspan.frames.bundle`. #}
{% macro unpack(model, table) -%}
    select unnest({{ table }}, recursive := true) from {{ model }}
{%- endmacro %}
