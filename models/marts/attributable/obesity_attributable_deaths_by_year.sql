select
    population,
    survey,
    hazard_model,
    sex,
    race,
    obesity_class,
    year,
    attributable_share,
    attributable_share_lower,
    attributable_share_upper,
    standard_error,
    prevalence,
    standard_year,
    is_projected
from ({{ unpack(ref('project_attributable'), 'projection') }})
