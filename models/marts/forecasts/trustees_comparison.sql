-- One row per Trustees Report, alternative, sex, year and age that our default series also has.
select
    ours.population,
    trustees.report_year,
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
inner join {{ ref('stg_ssa') }} as trustees using (sex, year, age)
where ours.population = 'USA' and ours.is_default
