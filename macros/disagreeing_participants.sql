{# Rows for a `bad_input_` test: NHANES participants whom two files describe differently. #}
{% macro disagreeing_participants(raw_table, key='seqn') -%}
    select
        min(source_id) as source_id,
        max(source_id) as other_source_id,
        format('they disagree about SEQN {}. Remove one.', seqn) as message
    from (
        select
            {{ key }},
            source_id,
            -- Single precision, since a CSV copy prints fewer digits than an XPT holds.
            cast(list_value(*columns(* exclude ({{ key }}, source_id))) as real[]) as answers
        from {{ raw_table }}
    ) as versions
    group by {{ key }}
    having count(distinct answers) > 1
{%- endmacro %}
