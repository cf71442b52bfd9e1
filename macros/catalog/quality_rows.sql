{# For each `subject` in `from`, a row per check: its `count`, or that of its rows `where`. #}
{% macro quality_rows(entry) -%}
    select subject, unnest(checks, recursive := true) from (
        select
            {{ worded(entry.subject) }} as subject,
            [
                {% for name, check in entry.checks.items() -%}
                    struct_pack(
                        check_name := '{{ name }}',
                        affected_count := cast(coalesce(
                            {{ check.get('count') or 'count(*) filter (' ~ check.where ~ ')' }}, 0
                        ) as bigint),
                        detail := {{ worded(check.detail) }}
                    ),
                {% endfor %}
            ] as checks
        from {{ entry.from }}
        {% if '{' in entry.subject %}group by 1{% endif %}
    )
{%- endmacro %}
