-- One row per population, measure, age, model, sex, origin and year forecast.
with cases as (
    {{ stack(
        ['backtest_mortality.backtests', 'backtest_healthy_life.backtests'],
        papers=['project_default_health.backtests'],
    ) }}
)

select
    population,
    measure,
    health_measure,
    age,
    model,
    sex,
    origin_year,
    year,
    year - origin_year as horizon,
    forecast,
    forecast_lower,
    forecast_upper,
    forecast_lower_80,
    forecast_upper_80,
    observed,
    is_design_origin,
    is_shock_year,
    coalesce(model = case measure
        when 'healthy_life_expectancy' then 'prevalence_trend'
        when 'healthy_years' then default_health_model
        else default_model
    end, false) as is_default_model
from cases
left join {{ ref('default_models') }} using (population)
