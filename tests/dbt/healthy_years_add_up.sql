-- Healthy and unhealthy years make up the life table's remaining years, in every row.
select
    health.population,
    health.health_measure,
    health.scenario,
    health.sex,
    health.year,
    health.age
from {{ ref('healthy_life_expectancy') }} as health
left join {{ ref('life_tables') }} as life using (population, scenario, sex, year, age)
where not coalesce(
    abs(health.healthy_years + health.unhealthy_years - life.remaining_years) < 1e-8
    and abs(health.remaining_years - life.remaining_years) < 1e-8
    and health.healthy_share between 0 and 1,
    false
)
