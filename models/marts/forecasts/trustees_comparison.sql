with trustees as (
    select * from {{ ref('official_life_expectancy') }}
    where source = 'SSA'
    -- Someone who loads one report may not filter on it, so the starter's must not join it.
    qualify (input_origin = 'starter') = bool_and(input_origin = 'starter') over ()
)

select
    population,
    trustees.vintage as report_year,
    trustees.alternative,
    sex,
    year,
    age,
    trustees.remaining_years as trustees_remaining_years,
    ours.model,
    ours.remaining_years,
    ours.remaining_years_lower,
    ours.remaining_years_upper,
    ours.remaining_years - trustees.remaining_years as difference_years
from {{ ref('life_expectancy') }} as ours
inner join trustees using (population, sex, year, age)
where ours.is_default
