with terms as (
    {{ stack(['project_healthy_life.coefficients', 'project_mortality.coefficients'], papers=[
        'attributable_coefficients',
        'fit_weight_change.coefficients',
        'obesity_coefficients',
        'project_health.coefficients',
        'quality_adjusted_coefficients',
        'smoking_coefficients',
    ]) }}
)

select
    population,
    analysis,
    model,
    outcome,
    cast(health_measure as varchar) as health_measure,
    sex,
    term,
    coefficient,
    standard_error,
    {{ normal_interval('coefficient', 'coefficient', 'standard_error') }}
from terms
