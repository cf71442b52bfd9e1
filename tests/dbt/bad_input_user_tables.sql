-- depends_on: {{ source('build', 'build_sources') }}
-- A key that stands twice in the user's own tables, in one file or across two.
select
    cast(null as varchar) as source_id,
    cast(null as varchar) as other_source_id,
    cast(null as varchar) as message
where false
{% for table in declared_sources() %}
    {% if table.source_name == 'user' %}
        union all
        select
            arg_min(source_id, (source_id, line)),
            arg_max(source_id, (source_id, line)),
            format(
                'lines {} and {} have the same {{ table.config.meta.key | join(", ") }}. Remove one.',
                arg_min(line, (source_id, line)),
                arg_max(line, (source_id, line))
            )
        from raw.{{ table.name }}
        group by {{ table.config.meta.key | join(', ') }}
        having count(*) > 1
    {% endif %}
{% endfor %}
