-- One row per population, sex, year and age from 0 to 110, the open interval.
-- Rates from 100, and unusable ones from 90, follow a logistic curve through ages 80 to 99.
with supplied as (
    select * from {{ ref('supplied_death_rates') }}
),

complete_years as (
    select
        population,
        year
    from supplied
    where age < 90 and death_rate is not null
    group by all
    having count(*) = 2 * 90
),

old_ages as (
    select
        population,
        sex,
        year,
        input_origin,
        regr_intercept(ln(death_rate / (1 - death_rate)), age) as intercept,
        regr_slope(ln(death_rate / (1 - death_rate)), age) as slope
    from supplied
    inner join complete_years using (population, year)
    where age between 80 and 99 and death_rate > 0 and death_rate < 1
    group by all
),

grid as (
    select
        old_ages.*,
        cast(ages.age as integer) as age
    from old_ages
    cross join range(111) as ages (age)
)

select
    population,
    sex,
    year,
    age,
    age >= 100 or (age >= 90 and coalesce(supplied.death_rate <= 0, true)) as is_modelled,
    if(is_modelled, 1 / (1 + exp(-intercept - slope * age)), supplied.death_rate) as death_rate,
    supplied.exposure,
    grid.input_origin
from grid
left join supplied using (population, sex, year, age)
