-- Two RAND HRS files, or a long panel that contradicts itself.
with steps as (
    select
        *,
        lag(source_id) over person as previous_source_id,
        lag(line) over person as previous_line,
        case
            -- A wave that stands twice is reported as a repeated key.
            when wave = lag(wave) over person then null
            when interview_time <= lag(interview_time) over person
                then 'interview_time does not rise with wave. Correct one of them.'
            when exit_time != lag(exit_time) over person or died != lag(died) over person
                then 'exit_time or died differs. Repeat the final outcome on all of their rows.'
            when abs(age - interview_time - lag(age - interview_time) over person) > 10
                then 'age and interview_time are out of step. Give both in years, at the interview.'
        end as problem
    from {{ source('user', 'user_panel') }}
    window person as (partition by panel, person_id order by wave)
)

select
    previous_source_id as source_id,
    steps.source_id as other_source_id,
    format('lines {} and {} are one person, but {}', previous_line, line, problem) as message
from steps
where problem is not null
union all
select
    min(source_id),
    max(source_id),
    format('panel {} has two populations. Name a panel for each.', panel)
from steps
group by panel
having count(distinct population) > 1
union all
select
    min(source_id),
    max(source_id),
    'both are RAND HRS files. Keep one.'
from {{ source('hrs', 'rand_hrs') }}
having min(source_id) != max(source_id)
