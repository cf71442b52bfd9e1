{# One of a Python model's results, whether they are `several_tables` or nested in a `bundle`. #}
{% macro unpack(model, table) -%}
    {%- set node = graph.nodes.get('model.cohortspan.' ~ model.identifier) if execute -%}
    {%- if node and node.config.materialized == 'several_tables' -%}
        select * from {{ model.replace_path(identifier=model.identifier ~ '__' ~ table) }}
    {%- else -%}
        select unnest({{ table }}, recursive := true) from {{ model }}
    {%- endif %}
{%- endmacro %}
