{# One setting of the build, as a scalar. Settings are data, so their text never becomes SQL. #}
{% macro setting(name) -%}
    (select {{ name }} from {{ ref('build_settings') }})
{%- endmacro %}
