-- One row per population, health measure, model, scenario, sex and year.
with tables as (
    {{ unpack(ref('project_health'), 'health_expectancy') }}
    union all by name
    {{ unpack(ref('project_default_health'), 'health_expectancy') }}
),

headlines as (
    select
        population,
        health_measure as headline_measure
    from tables
    group by population, health_measure
    qualify row_number() over (
        partition by population
        order by
            bool_or(model != 'observed' and healthy_years is not null) desc,
            bool_or(is_core_headline) desc,
            health_measure != 'self_rated_health' asc,
            health_measure asc
    ) = 1
),

-- A paper's model that is named as the default may not reach every measure.
defaults as (
    select
        population,
        health_measure,
        coalesce(max(model) filter (model = default_health_model), 'prevalence_trend')
            as default_health_model
    from tables
    left join {{ ref('default_models') }} using (population)
    group by population, health_measure
)

select
    population,
    health_measure,
    model,
    scenario,
    sex,
    year,
    cast({{ setting('start_age') }} as integer) as start_age,
    cast({{ setting('end_age') }} as integer) as end_age,
    {% for name in (
        'total_years', 'healthy_years', 'unhealthy_years', 'healthy_share',
        'scenario_change_years', 'sullivan_healthy_years',
    ) -%}
        {{ name }},
        {{ name }}_lower,
        {{ name }}_upper,
    {% endfor %}
    sullivan_total_years,
    model != 'observed' as is_projected,
    coalesce(is_outside_fitted_range, false) as is_outside_fitted_range,
    health_measure = headline_measure as is_headline,
    {{ is_default(['population', 'health_measure', 'sex', 'year'], 'default_health_model') }}
        as is_default
from tables
inner join headlines using (population)
inner join defaults using (population, health_measure)
