with figures as (
    {{ declared(comparison_rows, {
        'attributable': ['published_attributable', 'obesity_attributable_deaths'],
        'health': ['cao_tables', 'replicate_cao'],
        'obesity': [
            'preston_obesity_figures', 'obesity_figures', 'preston_obesity_hazards',
            'bmi_coefficients',
        ],
        'quality_adjusted': ['published_quality_adjusted', 'quality_adjusted_figures'],
        'smoking': ['published_smoking', 'smoking_figures'],
        'weight_change': ['published_weight_change', 'weight_change_figures', 'build_settings'],
    }) }}
    select null as paper where false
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
