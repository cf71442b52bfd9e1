select
    population,
    default_model as model,
    cohorts.scenario,
    sex,
    year,
    age,
    birth_year,
    cohorts.remaining_years,
    coalesce(cohorts.remaining_years_lower, cohorts.remaining_years) as remaining_years_lower,
    coalesce(cohorts.remaining_years_upper, cohorts.remaining_years) as remaining_years_upper,
    periods.remaining_years as period_remaining_years,
    cohorts.is_default
from {{ ref('cohort_life_tables') }} as cohorts
inner join {{ ref('life_tables') }} as periods using (population, sex, year, age)
inner join {{ ref('default_models') }} using (population)
where
    sex != 'both'
    and age in (0, 40, 65, {{ setting('start_age') }})
    and year >= {{ setting('first_fit_year') }}
    and periods.scenario = if(periods.is_projected, cohorts.scenario, 'baseline')
