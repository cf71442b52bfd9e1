{{ config(materialized='view') }}

with tables as (
    {{ stack([
        'project_healthy_life.healthy_life_expectancy', 'project_scenarios.healthy_life_expectancy',
    ]) }}
)

select
    population,
    health_measure,
    scenario,
    sex,
    year,
    age,
    {% for name in (
        'remaining_years', 'healthy_years', 'unhealthy_years', 'healthy_share',
        'survey_healthy_years',
    ) -%}
        {{ name }},
        {{ name }}_lower,
        {{ name }}_upper,
    {% endfor %}
    questionnaire_year,
    is_pattern_borrowed,
    is_projected,
    is_headline,
    is_default
from tables
