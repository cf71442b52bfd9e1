{# Exact, by the international yard and pound. #}
{% macro kilograms(pounds) -%}
    {{ pounds }} * 0.45359237
{%- endmacro %}
