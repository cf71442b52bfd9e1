with counts as (
    select
        survey,
        group_sex,
        group_race,
        exclusion_step,
        count(*) as people
    from ({{ in_attributable_groups(ref('attributable_people')) }})
    group by all
),

steps (step, exclusion) as (
    values
    {% for name, _ in attributable_exclusions() -%}
        ({{ loop.index }}, '{{ name }}'){% if not loop.last %},{% endif %}
    {% endfor %}
)

select
    'USA' as population,
    survey,
    group_sex as sex,
    group_race as race,
    step,
    exclusion,
    cast(sum(if(exclusion_step = step, people, 0)) as integer) as removed_count,
    cast(sum(if(exclusion_step <= step, 0, people)) as integer) as remaining_count
from counts
cross join steps
group by all
