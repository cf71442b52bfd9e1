with fitted as ({{ unpack(ref('fit_weight_change'), 'prior_change') }})

select
    panel,
    outcome,
    term,
    ratio,
    ratio_lower,
    ratio_upper,
    likelihood_ratio,
    degrees_of_freedom,
    p_value,
    status,
    note,
    interval_count
from fitted
