{# Exact, by the international yard and pound. #}
{% macro centimetres(inches) -%}
    {{ inches }} * 2.54
{%- endmacro %}
