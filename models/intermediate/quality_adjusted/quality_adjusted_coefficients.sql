{{ config(materialized='ephemeral') }}

select
    population,
    'quality_adjusted' as analysis,
    variant as model,
    if(from_age = 60, 'death_from_60', 'death_before_60') as outcome,
    'both' as sex,
    smoking_status || ' ' || bmi_class as term,
    ln(hazard_ratio) as coefficient,
    log_standard_error as standard_error
from {{ ref('smoking_bmi_hazard_ratios') }}
union all
select
    'USA',
    'quality_adjusted',
    'main',
    'utility',
    'both',
    term,
    coefficient,
    standard_error
from ({{ unpack(ref('fit_utilities'), 'utility_model') }}) as fitted
where standard_error is not null
