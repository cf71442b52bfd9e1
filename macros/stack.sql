{# The rows of several models, matched by column name. `model.table` is one table of a bundle. #}
{% macro stack(names) -%}
    {% for name in names -%}
        {% set model, _, table = name.partition('.') -%}
        {{ unpack(ref(model), table) if table else 'select * from ' ~ ref(model) }}
        {% if not loop.last %}union all by name {% endif %}
    {%- endfor %}
{%- endmacro %}
