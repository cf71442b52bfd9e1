with recursive prevalence (sex, birth_year, age, never_smoked, smoking, last_survey_year) as (
    select
        sex,
        birth_year,
        age,
        1 - initiation_rate,
        initiation_rate,
        last_survey_year
    from {{ ref('stg_cisnet') }}
    where age = 0
    union all
    select
        rates.sex,
        rates.birth_year,
        rates.age,
        prevalence.never_smoked * (1 - rates.initiation_rate),
        prevalence.smoking * (1 - rates.cessation_rate)
        + prevalence.never_smoked * rates.initiation_rate,
        rates.last_survey_year
    from prevalence
    inner join {{ ref('stg_cisnet') }} as rates
        on
            prevalence.sex = rates.sex and prevalence.birth_year = rates.birth_year
            and prevalence.age + 1 = rates.age
)

select
    'cisnet' as series,
    'CISNET' as source,
    cast(null as integer) as survey_year,
    sex,
    {{ five_year_cohort('birth_year') }} as birth_cohort,
    40 as age,
    sum(smoking) / count(distinct birth_year) as value,
    cast(null as double) as sample_size,
    max(birth_year) + 39 > max(last_survey_year) as is_projection
from prevalence
group by sex, birth_cohort
union all
select
    'survey_recall',
    source,
    survey_year,
    sex,
    birth_cohort,
    cast(before.age as integer),
    sum(weight * greatest(least(quit_age, before.age) - start_age, 0)) / sum(weight),
    pow(sum(weight), 2) / sum(squared_weight),
    false
from {{ ref('recalled_smoking') }} as histories
inner join range(25, 45, 5) as before (age) on histories.age >= before.age
group by source, survey_year, sex, birth_cohort, before.age
