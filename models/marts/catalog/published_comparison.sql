-- One row per published figure.
with figures as (
    {{ stack([
        'attributable_comparison',
        'health_comparison',
        'obesity_comparison',
        'quality_adjusted_comparison',
        'smoking_comparison',
        'weight_change_comparison',
    ]) }}
)

select
    paper,
    source_table,
    quantity,
    sex,
    cast(year as integer) as year,
    cast(published as double) as published,
    cast(published_lower as double) as published_lower,
    cast(published_upper as double) as published_upper,
    cast(computed as double) as computed,
    cast(computed_lower as double) as computed_lower,
    cast(computed_upper as double) as computed_upper,
    note
from figures
