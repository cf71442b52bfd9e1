-- One row per check on how the NHANES files fit together.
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
{% endfor %}
