select
    population,
    survey,
    hazard_model,
    sex,
    race,
    obesity_class,
    attributable_share,
    attributable_share_lower,
    attributable_share_upper,
    standard_error,
    input_origin,
    note
from ({{ unpack(ref('project_attributable'), 'totals') }})
where variant = 'main'
