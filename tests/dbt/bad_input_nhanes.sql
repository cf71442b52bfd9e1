-- A participant whom two files describe differently, or linked deaths that stop short of a cycle.
{% for component in ('demo', 'bmx', 'whq', 'smq', 'huq', 'pfq', 'mortality') %}
    {{ disagreeing_participants(
        source('nhanes', 'nhanes_' ~ component),
        'survey, seqn' if component == 'mortality' else 'seqn'
    ) }}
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
