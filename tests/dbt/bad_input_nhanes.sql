-- A participant whom two files describe differently, or linked deaths that stop short of a cycle.
{% for component in ('demo', 'bmx', 'whq', 'smq', 'huq', 'pfq', 'mortality') %}
    {% set keys = 'survey, seqn' if component == 'mortality' else 'seqn' %}
    select
        min(source_id) as source_id,
        max(source_id) as other_source_id,
        format('they disagree about SEQN {}. Remove one.', seqn) as message
    from (
        select
            {{ keys }},
            source_id,
            -- Single precision, since a CSV copy prints fewer digits than an XPT holds.
            cast(list_value(*columns(* exclude ({{ keys }}, source_id))) as real[]) as answers
        from {{ source('nhanes', 'nhanes_' ~ component) }}
    ) as versions
    group by {{ keys }}
    having count(distinct answers) > 1
    union all
{% endfor %}
select
    max(deaths.source_id),
    null,
    format(
        'it lacks {} participants of its cycle, from SEQN {}, as a cut-off file would. '
        || 'Download it again.',
        count(*) - count(deaths.seqn),
        min(people.seqn) filter (deaths.seqn is null)
    )
from {{ ref('stg_nhanes_demo') }} as people
left join {{ source('nhanes', 'nhanes_mortality') }} as deaths
    on people.seqn = deaths.seqn and deaths.survey = 'nhanes'
where people.age >= 18
group by people.cycle
having count(deaths.seqn) between 1 and count(*) - 1
