-- One row per population, measure, age, model, set of origins and horizon.
select
    population,
    measure,
    health_measure,
    age,
    model,
    is_design_origin,
    horizon,
    cast(count(*) as integer) as case_count,
    avg(forecast - observed) as bias,
    avg(abs(forecast - observed)) as mean_absolute_error,
    {% for level, penalty, lower, upper in (
        (80, 10, 'forecast_lower_80', 'forecast_upper_80'),
        (95, 40, 'forecast_lower', 'forecast_upper'),
    ) -%}
        avg(cast(observed between {{ lower }} and {{ upper }} as integer)) as coverage_{{ level }},
        avg(
            {{ upper }} - {{ lower }}
            + {{ penalty }} * greatest({{ lower }} - observed, observed - {{ upper }}, 0)
        ) as interval_score_{{ level }},
    {% endfor %}
    is_default_model
from {{ ref('forecast_backtests') }}
where not is_shock_year
group by all
