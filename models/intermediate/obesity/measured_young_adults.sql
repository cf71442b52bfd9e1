{{ config(materialized='view') }}

-- The starter's surveys count only beside some of the user's own, since its trend is fitted
-- already.
with age_groups as (
    select
        population,
        first_year,
        last_year,
        sex,
        age_start,
        age_end,
        overweight_share,
        obese_1_share + obese_2_share as obese_share
    from {{ ref('surveyed_bmi') }}
    where measure = 'measured'
    qualify bool_or(input_origin != 'starter') over (partition by population)
),

-- A table of obesity alone lengthens one of the two series.
obesity_alone as (
    select
        population,
        first_year,
        last_year,
        sex,
        age_start,
        age_end,
        obesity_prevalence as obese_share
    from {{ source('user', 'user_obesity_prevalence') }}
    anti join age_groups using (population, first_year)
    where not is_self_reported and first_year >= 1950
),

both_kinds as (
    select * from age_groups
    union all by name
    select * from obesity_alone
)

select
    population,
    first_year,
    last_year,
    sex,
    avg(overweight_share) as overweight_at_25,
    avg(obese_share) as obese_at_25
from both_kinds
inner join range(20, 30) as ages (age) on ages.age between age_start and age_end
group by all
having count(distinct ages.age) = 10
