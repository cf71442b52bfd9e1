{{ config(materialized='ephemeral') }}

-- Cohort coefficients are associations, and can have the sign that no one believes is causal.
with healthier as (
    select
        population,
        changed.scenario
    from {{ ref('forecast_cohorts') }} as changed
    inner join {{ ref('forecast_cohorts') }} as baseline using (population, sex, birth_cohort)
    where changed.scenario != 'baseline' and baseline.scenario = 'baseline'
    group by all
    having bool_and(
        changed.years_smoked_before_40 <= baseline.years_smoked_before_40 + 1e-9
        and changed.obesity_at_40 <= baseline.obesity_at_40 + 1e-9
    )
),

forecasts as (
    select * from {{ ref('life_expectancy') }}
    where is_projected and age = {{ setting('start_age') }}
),

shortened as (
    select
        population,
        changed.scenario,
        count(*) as row_count,
        string_agg(distinct model, ', ' order by model) as models
    from forecasts as changed
    inner join forecasts as baseline using (population, model, sex, year)
    where
        baseline.scenario = 'baseline'
        and changed.remaining_years < baseline.remaining_years - 0.01
    group by all
)

select
    population as subject,
    'healthier_scenario_shortens_life: ' || scenario as check_name,
    coalesce(row_count, 0) as affected_count,
    'Rows of life_expectancy at start_age that are over 0.01 years below baseline, though the '
    || 'scenario raises neither smoking nor obesity.'
    || coalesce(' Do not read ' || models || ' as causal: see scenario_effects.', '')
        as detail
from healthier
left join shortened using (population, scenario)
