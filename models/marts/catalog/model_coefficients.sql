with terms as (
    {% if var('paper_analyses', true) %}
        {{ stack([
            'attributable_coefficients',
            'fit_weight_change.coefficients',
            'obesity_coefficients',
            'quality_adjusted_coefficients',
            'smoking_coefficients',
        ]) }}
        union all by name
    {% endif %}
    {{ stack([
        'project_health.coefficients',
        'project_healthy_life.coefficients',
        'project_mortality.coefficients',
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
