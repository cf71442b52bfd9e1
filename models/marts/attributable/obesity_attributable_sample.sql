with people as (
    select
        survey,
        sex,
        race,
        weight,
        entry_age as age_at_survey,
        exit_age as age_at_exit,
        cast(year as double) as survey_year,
        cast(birth_year as double) as birth_year,
        cast(died as double) as died,
        bmi_class,
        region,
        income_group,
        education,
        marital_status
    from {{ ref('attributable_people') }}
    where exclusion_step is null
),

moments as (
    select
        survey,
        sex,
        race,
        characteristic,
        sum(weight * value) as first_moment,
        sum(weight * value * value) as second_moment
    from people
    unpivot (
        value for characteristic in (age_at_survey, age_at_exit, survey_year, birth_year, died)
    )
    group by all
    union all by name
    select
        survey,
        sex,
        race,
        category || '_' || level as characteristic,
        sum(weight) as first_moment,
        sum(weight) as second_moment
    from people
    unpivot (level for category in (bmi_class, region, income_group, education, marital_status))
    group by all
),

sizes as (
    select
        survey,
        group_sex,
        group_race,
        sum(weight) as group_weight,
        cast(count(*) as integer) as sample_size
    from ({{ in_attributable_groups('people') }})
    group by all
)

select
    'USA' as population,
    survey,
    group_sex as sex,
    group_race as race,
    characteristic,
    sum(first_moment) / group_weight as mean,
    sqrt(greatest(sum(second_moment) / group_weight - mean * mean, 0)) as standard_deviation,
    sample_size
from ({{ in_attributable_groups('moments') }})
inner join sizes using (survey, group_sex, group_race)
group by survey, group_sex, group_race, characteristic, group_weight, sample_size
