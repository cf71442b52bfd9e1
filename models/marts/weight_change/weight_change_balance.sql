with fitted as ({{ unpack(ref('fit_weight_change'), 'balance') }})

select
    panel,
    variant,
    specification,
    sample,
    covariate,
    term,
    unweighted_difference,
    weighted_difference
from fitted
