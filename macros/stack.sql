{# The rows of several models, matched by column name. #}
{% macro stack(models) -%}
    {% for name in models -%}
        select * from {{ ref(name) }}
        {% if not loop.last %}union all by name {% endif %}
    {%- endfor %}
{%- endmacro %}
