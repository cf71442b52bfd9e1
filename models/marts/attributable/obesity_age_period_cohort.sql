with cells as (
    select
        *,
        ln(prevalence / (1 - prevalence)) as log_odds,
        {{ z_95() }} * standard_error / (prevalence * (1 - prevalence)) as margin
    from ({{ unpack(ref('fit_attributable'), 'age_period_cohort') }})
)

select
    population,
    survey,
    prevalence_model,
    sex,
    race,
    obesity_class,
    year,
    birth_cohort,
    age,
    prevalence,
    1 / (1 + exp(margin - log_odds)) as prevalence_lower,
    1 / (1 + exp(-margin - log_odds)) as prevalence_upper,
    observed_prevalence,
    sample_size,
    note
from cells
