{# A row per figure in `published`, beside the row of `ours` with its `key`. Nulls count as equal. #}
{% macro comparison_rows(entry) -%}
    select
        {% for name in ('paper', 'quantity', 'sex', 'year') -%}
            {{ worded(entry[name]) ~ ' as ' if name in entry }}{{ name }},
        {% endfor -%}
        source_table, published, published_lower, published_upper,
        computed, computed_lower, computed_upper,
        {{ worded(entry.note) }} as note
    from (
        select
            theirs.*, ours.* exclude ({{ entry.key | join(', ') }}), {{ z_95() }} as z_95,
            {% for name, value in entry.get('define', {}).items() %}{{ value }} as {{ name }}, {% endfor %}
        from (from {{ entry.published }}) as theirs
        left join (from {{ entry.ours }}) as ours on true
            {%- for name in entry.key %} and theirs.{{ name }} is not distinct from ours.{{ name }}{% endfor %}
    ) as figures
{%- endmacro %}
