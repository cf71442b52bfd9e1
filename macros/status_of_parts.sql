{#
  Rows for analysis_status, from three steps of the calling model: `needs` (part, need) lists every
  part, `found` (population, part, input_origin, note) those that ran, and `reasons` (population,
  part, reason) what the user's data could not fit.
#}
{% macro status_of_parts(analysis) -%}
    select
        population,
        '{{ analysis }}' as analysis,
        part,
        case
            when found.note is null then 'not_run'
            when reasons.reason is not null then 'partial'
            else 'complete'
        end as status,
        found.input_origin,
        concat_ws(' ', coalesce(found.note, needs.need), reasons.reason) as note
    from {{ ref('populations') }}
    cross join needs
    left join found using (population, part)
    left join reasons using (population, part)
{%- endmacro %}
