-- A participant whom two files describe differently, or a file that stops short of the others.
with others as (
    select
        'exam' as part,
        seqn,
        source_id
    from {{ source('nhanes_iii', 'nhanes_iii_exam') }}
    union all
    select
        'deaths',
        seqn,
        source_id
    from {{ source('nhanes', 'nhanes_mortality') }}
    where survey = 'nhanes_iii'
)

{% for part in ('adult', 'exam') %}
    {{ disagreeing_participants(source('nhanes_iii', 'nhanes_iii_' ~ part)) }}
    union all
{% endfor %}
select
    max(others.source_id),
    null,
    format(
        'it lacks {} adults whom NHANES III examined, from SEQN {}, as a cut-off file would. '
        || 'Download it again.',
        count(*) - count(others.seqn),
        min(adults.seqn) filter (others.seqn is null)
    )
from {{ source('nhanes_iii', 'nhanes_iii_adult') }} as adults
cross join (values ('exam'), ('deaths')) as parts (part)
left join others using (part, seqn)
where adults.wtpfex6 > 0 and adults.hsageir >= 20
group by parts.part
having count(others.seqn) between 1 and count(*) - 1
