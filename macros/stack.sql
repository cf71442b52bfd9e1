{#
  The rows of several models, matched by column name. `model.table` is one of a Python model's
  results. Those in `papers` are left out with the papers' analyses.
#}
{% macro stack(names, papers=[]) -%}
    {% for name in names + (papers if papers and var('paper_analyses', true) else []) -%}
        {% set model, _, table = name.partition('.') -%}
        {{ unpack(ref(model), table) if table else 'select * from ' ~ ref(model) }}
        {% if not loop.last %}union all by name {% endif %}
    {%- endfor %}
{%- endmacro %}
