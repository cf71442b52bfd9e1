with fitted as ({{ unpack(ref('fit_weight_change'), 'weights') }})

select
    panel,
    variant,
    specification,
    sample,
    weight_kind,
    interval_count,
    mean,
    standard_deviation,
    minimum,
    percentile_1,
    median,
    percentile_99,
    maximum,
    effective_share,
    truncated_count,
    unsupported_share
from fitted
