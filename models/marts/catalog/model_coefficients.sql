-- One row per fitted model and term.
with terms as (
    {{ stack([
        'attributable_coefficients',
        'health_coefficients',
        'mortality_coefficients',
        'obesity_coefficients',
        'quality_adjusted_coefficients',
        'smoking_coefficients',
        'weight_change_coefficients',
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
