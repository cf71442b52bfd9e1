select
    'nhanes' as subject,
    'overlapping_cycle_dropped' as check_name,
    (select count(*) from {{ ref('stg_nhanes_demo') }})
    - (select count(*) from {{ ref('nhanes_people') }}) as affected_count,
    'Participants of 2017-March 2020, left out because 2017-2018 is loaded.' as detail
{% for component in ('bmx', 'whq', 'smq', 'huq', 'pfq') %}
    union all
    select
        'nhanes',
        '{{ component }}_without_demographics',
        count(*),
        'Participants left out because their cycle has no DEMO file.'
    from {{ ref('stg_nhanes_' ~ component) }}
    anti join {{ ref('stg_nhanes_demo') }} using (seqn)
    union all
    select
        'nhanes',
        'adults_missing_from_{{ component }}',
        coalesce(sum(missing), 0),
        'Adults whom their cycle''s {{ component | upper }} file lacks, as a cut-off or filtered '
        || 'file would.'
    from (
        select count(*) - count(answers.seqn) as missing
        from {{ ref('stg_nhanes_demo') }} as people
        left join {{ ref('stg_nhanes_' ~ component) }} as answers using (seqn)
        where people.age >= 20{{ ' and people.exam_weight > 0' if component == 'bmx' }}
        group by people.cycle
        having count(answers.seqn) > 0
    )
{% endfor %}
