-- Two editions of a CISNET table, or one table without the other.
select
    min(source_id) as source_id,
    max(source_id) as other_source_id,
    format('they are different tables of smoking {}. Remove one.', transition) as message
from {{ source('cisnet', 'cisnet') }}
group by transition, sex, age, birth_year
having count(distinct rate) > 1
union all
select
    min(source_id),
    null,
    format(
        'it holds smoking {} only. Add the other of CISNET''s initiation and cessation tables.',
        min(transition)
    )
from {{ source('cisnet', 'cisnet') }}
having count(distinct transition) = 1
