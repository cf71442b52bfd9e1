-- The oldest group is open.
with answers as (
    select
        people.*,
        measures.measure,
        case measures.measure
            when 'measured' then level_now
            when 'recalled_at_25' then if(age >= 27, level_at_25_by_height_then, null)
        end as bmi_level
    from {{ ref('bmi_people') }} as people
    cross join (values ('measured'), ('recalled_at_25')) as measures (measure)
),

classes as (
    select
        answers.*,
        levels.class_level
    from answers
    cross join range(4) as levels (class_level)
),

whole_surveys as (
    {{ design_prevalence(
        'classes', 'bmi_level = class_level', ['measure', 'first_year'], ['class_level']
    ) }}
),

-- Clustering is measured over a whole survey, since a cell has too few people to show it.
clustering as (
    select
        measure,
        first_year,
        greatest(
            sum(pow(standard_error, 2))
            / nullif(sum(prevalence * (1 - prevalence) / effective_sample_size), 0),
            1
        ) as design_effect
    from whole_surveys
    group by all
),

grouped as (
    select
        *,
        least(age // 5 * 5, 85) as age_group
    from answers
    where bmi_level is not null
)

select
    'USA' as population,
    measure,
    source,
    first_year,
    last_year,
    sex,
    greatest(age_group, if(measure = 'measured', 20, 27)) as age_start,
    if(age_group = 85 or bool_or(is_top_coded), null, age_group + 4) as age_end,
    {% for name in ('normal', 'overweight', 'obese_1', 'obese_2') %}
        sum(if(bmi_level = {{ loop.index0 }}, weight, 0)) / sum(weight) as {{ name }}_share,
    {% endfor %}
    pow(sum(weight), 2) / sum(weight * weight) / design_effect as effective_sample_size,
    round(sum(population_count)) as population_count
from grouped
inner join clustering using (measure, first_year)
group by measure, source, first_year, last_year, sex, age_group, design_effect
