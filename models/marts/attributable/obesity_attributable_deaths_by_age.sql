select
    population,
    survey,
    hazard_model,
    sex,
    race,
    obesity_class,
    birth_cohort,
    age,
    attributable_share,
    attributable_share_lower,
    attributable_share_upper,
    standard_error,
    prevalence,
    death_share,
    is_projected
from ({{ unpack(ref('project_attributable'), 'by_age') }})
