with deaths as (
    select * from {{ ref('attributable_people') }}
    where exclusion_step is null and died and exit_age > 35 and exit_age <= 85
),

cells as (
    select
        survey,
        group_sex,
        group_race,
        birth_cohort,
        cast(ceil(exit_age / 5) * 5 - 5 as integer) as age,
        sum(weight) as deaths,
        count(*) as people,
        weighted_avg(cast(bmi_class = 'obese_1' as integer), weight) as obese_1_share,
        weighted_avg(cast(bmi_class = 'obese_2' as integer), weight) as obese_2_share
    from ({{ in_attributable_groups('deaths') }})
    group by all
)

select
    'USA' as population,
    survey,
    group_sex as sex,
    group_race as race,
    birth_cohort,
    age,
    deaths / sum(deaths) over (partition by survey, group_sex, group_race) as death_share,
    obese_1_share,
    obese_2_share,
    sum(people) over (partition by survey, group_sex, group_race) as sample_size
from cells
