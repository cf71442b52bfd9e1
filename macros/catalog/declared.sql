{#
  The rows that the calling model's YAML declares under `meta`, as selects that each end in a union.
  dbt reads YAML after it has drawn the graph, so `topics` names the models, and the
  sources as `source.table`, that each topic reads.
#}
{% macro declared(rows_of, topics) -%}
    {% for topic, inputs in topics.items() -%}
        {% for name in inputs %}-- {{ topic }} reads {{ source(*name.split('.')) if '.' in name else ref(name) }}
        {% endfor -%}
        {% for entry in (model.config.meta[topic] if execute and model is defined else []) -%}
            ({{ with_relations(rows_of(entry)) }})
            union all by name
        {% endfor -%}
    {% endfor -%}
{%- endmacro %}


{# In a declaration, ref('model'), ref('model.table') and source('name', 'table') are relations. #}
{% macro with_relations(sql) -%}
    {% for piece in modules.re.split("\\b((?:ref|source)\\('.*?'\\))", sql) -%}
        {% set names = piece.split("'")[1::2] -%}
        {% if loop.index is odd %}{{ piece }}
        {%- elif names | length == 2 %}{{ source(*names) }}
        {%- elif '.' in names[0] %}({{ stack(names) }})
        {%- else %}{{ ref(names[0]) }}
        {%- endif %}
    {%- endfor %}
{%- endmacro %}
