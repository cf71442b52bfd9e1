{#
  For each population, a row per part in `needs`. A part has run if `from` has rows for it, and its
  note is then `note`, and otherwise its need. A row in `failures` makes it partial, and says why.
  `part`, `origin` and `partial` are SQL, and `only` narrows the populations.
#}
{% macro status_rows(entry) -%}
    select
        population,
        '{{ entry.analysis }}' as analysis,
        part,
        case
            when count(is_found) = 0 then 'not_run'
            when any_value(failure) is not null or {{ entry.get('partial', 'false') }} then 'partial'
            else 'complete'
        end as status,
        if(status = 'not_run', null, cast({{ entry.get('origin', 'null') }} as varchar)) as input_origin,
        concat_ws(
            ' ', if(status = 'not_run', need, {{ worded(entry.note) }}), any_value(failure)
        ) as note
    from (
        {% for part, need in entry.needs.items() -%}
            select population, '{{ part }}' as part, {{ worded(need) }} as need
            from ref('populations') as populations {{ entry.get('only', '') }}
            {% if not loop.last %}union all{% endif %}
        {% endfor %}
    ) as needs
    left join (
        select *, {{ entry.part or "'" ~ entry.needs | first ~ "'" }} as part, true as is_found
        from {{ entry.from }}
    ) as found using (population, part)
    left join (
        select population, part, string_agg(distinct failure, ' ' order by failure) as failure
        from {{ entry.failures or '(select null population, null part, null failure where false)' }}
        group by all
    ) as failures using (population, part)
    group by population, part, need
{%- endmacro %}
