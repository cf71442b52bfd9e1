{#
  Rows for data_quality. Each check is a name, the condition on the rows that it counts, and a
  detail. `subject` is SQL, and the counts are grouped by any column in it.
#}
{% macro counted_rows(relation, subject, checks) -%}
    {% for name, condition, detail in checks -%}
        select
            {{ subject }} as subject,
            '{{ name }}' as check_name,
            count(*) filter ({{ condition }}) as affected_count,
            '{{ detail | replace("'", "''") }}' as detail
        from {{ relation }}
        group by all
        {% if not loop.last %}union all {% endif %}
    {%- endfor %}
{%- endmacro %}
