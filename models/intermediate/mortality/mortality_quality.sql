-- One row per population and check on its death rates.
with rates as (
    select * from {{ ref('death_rates') }}
)

select
    population as subject,
    'old_age_rates_modelled' as check_name,
    count(*) filter (is_modelled) as affected_count,
    'Rates taken from a logistic curve: from 100, or from 90 once one is missing, zero or absurd.'
        as detail
from rates
group by population
union all
select
    supplied.population,
    'incomplete_years_dropped',
    count(distinct supplied.year) filter (rates.year is null),
    'Years left out because a sex lacks a death rate below age 90.'
from {{ ref('supplied_death_rates') }} as supplied
left join rates using (population, sex, year, age)
group by supplied.population
union all
{{ unpack(ref('project_mortality'), 'quality') }}
union all by name
{{ unpack(ref('backtest_mortality'), 'quality') }}
