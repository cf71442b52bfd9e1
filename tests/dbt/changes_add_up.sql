-- The parts of each change add up to the difference between two rows of the marts.
with figures as (
    select
        population,
        null as health_measure,
        model,
        scenario,
        sex,
        year,
        age,
        unnest(['remaining_years', 'partial_years']) as measure,
        unnest([remaining_years, partial_years]) as years
    from {{ ref('life_expectancy') }}
    {% if var('paper_analyses', true) %}
        union all
        select
            population,
            health_measure,
            model,
            scenario,
            sex,
            year,
            start_age,
            'healthy_years',
            healthy_years
        from {{ ref('health_expectancy') }}
    {% endif %}
),

totals as (
    select
        * exclude (age_start, age_end, driver, change_years),
        sum(change_years) as change_years
    from {{ ref('expectancy_changes') }}
    group by all
),

ends as (
    select
        totals.*,
        figures.year = totals.year as is_later,
        arg_max(figures.years, figures.model = 'observed') as years
    from totals
    inner join figures using (population, measure, age, sex)
    where
        figures.health_measure is not distinct from totals.health_measure
        and figures.year in (totals.base_year, totals.year)
        and (
            figures.model = 'observed'
            or (figures.model = totals.model and figures.scenario = totals.scenario)
        )
    group by all
)

select * exclude (is_later, years)
from ends
group by all
having not abs(sum(if(is_later, years, -years)) - change_years) < 1e-8
