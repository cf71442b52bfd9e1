{{ config(materialized='view') }}

-- Months at one age share their covariates, so a logit on these rows equals one on person-months.
with followed as (
    select
        person,
        age as exam_age,
        died,
        months_from_exam + cast(died as integer) as end_month
    from {{ ref('bmi_people') }}
    where not is_top_coded
),

spans as (
    select
        followed.*,
        ages.age,
        -- Birthdays are unknown, so the examination falls halfway between two.
        greatest(12 * (ages.age - exam_age) - 6, 24) as from_month,
        12 * (ages.age - exam_age) + 6 as to_month
    from followed
    cross join range(40, 85) as ages (age)
    where end_month is not null
)

select
    person,
    cast(age as integer) as age,
    cast(least(to_month, end_month) - from_month as integer) as months,
    died and end_month <= to_month as died
from spans
where least(to_month, end_month) > from_month
