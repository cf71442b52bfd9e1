{# A summary of fewer people than this could reveal one of them, so marts suppress it. #}
{% macro fewest_people() -%}
    5
{%- endmacro %}
