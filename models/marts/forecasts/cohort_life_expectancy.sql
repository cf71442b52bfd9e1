-- One row per population, scenario, sex, year and age.
with tables as (
    {{ unpack(ref('project_mortality'), 'cohort_life_expectancy') }}
),

periods as (
    select * from {{ ref('life_expectancy') }}
)

select
    population,
    tables.model,
    tables.scenario,
    sex,
    year,
    age,
    year - age as birth_year,
    tables.remaining_years,
    tables.remaining_years_lower,
    tables.remaining_years_upper,
    periods.remaining_years as period_remaining_years,
    tables.scenario = 'baseline' as is_default
from tables
inner join periods using (population, sex, year, age)
where
    not periods.is_projected
    or (periods.model = tables.model and periods.scenario = tables.scenario)
qualify row_number() over (
    partition by population, tables.scenario, sex, year, age order by periods.is_projected
) = 1
