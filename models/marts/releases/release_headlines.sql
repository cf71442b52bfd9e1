-- One row per population, measure, sex and year. Publication numbers these rows, and adds those
-- of all earlier releases.
with figures as (
    select
        population,
        if(age = 0, 'life_expectancy_at_birth', 'life_expectancy_at_65') as measure,
        cast(null as varchar) as health_measure,
        sex,
        year,
        age as start_age,
        cast(null as integer) as end_age,
        model,
        is_projected,
        remaining_years as years,
        remaining_years_lower as years_lower,
        remaining_years_upper as years_upper
    from {{ ref('life_expectancy') }}
    where is_default and age in (0, 65)
    union all
    select
        population,
        'healthy_life_expectancy_at_' || if(age = 0, 'birth', '65') as measure,
        health_measure,
        sex,
        year,
        age as start_age,
        cast(null as integer) as end_age,
        if(is_projected, 'prevalence_trend', 'observed') as model,
        is_projected,
        healthy_years as years,
        healthy_years_lower as years_lower,
        healthy_years_upper as years_upper
    from {{ ref('healthy_life_expectancy') }}
    where is_default and is_headline and age in (0, 65) and sex != 'both'
    {% for measure in ('healthy_years', 'unhealthy_years') if var('paper_analyses', true) %}
        union all
        select
            population,
            '{{ measure }}' as measure,
            health_measure,
            sex,
            year,
            start_age,
            end_age,
            model,
            is_projected,
            {{ measure }} as years,
            {{ measure }}_lower as years_lower,
            {{ measure }}_upper as years_upper
        from {{ ref('health_expectancy') }}
        where is_default and is_headline and {{ measure }} is not null
    {% endfor %}
)

select
    cast(null as integer) as release,
    cast(null as timestamp) as built_at,
    population,
    measure,
    health_measure,
    sex,
    year,
    start_age,
    end_age,
    model,
    is_projected,
    years,
    years_lower,
    years_upper
from figures
