with ratios as ({{ unpack(ref('fit_weight_change'), 'hazard_ratios') }})

select
    panel,
    variant,
    specification,
    term,
    hazard_ratio,
    hazard_ratio_lower,
    hazard_ratio_upper,
    status,
    note,
    omitted_covariates,
    person_count,
    interval_count,
    death_count
from ratios
where variant != 'main'
