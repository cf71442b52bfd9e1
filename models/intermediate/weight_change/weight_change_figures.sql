{{ config(materialized='ephemeral') }}

with ratios as ({{ unpack(ref('fit_weight_change'), 'hazard_ratios') }}),

tests as (
    select * from {{ ref('weight_change_confounding_tests') }}
    where health_indicator = 'new_diagnosis'
)

select
    panel,
    format('hazard ratio of {}: ', term) || if(
        variant = 'main',
        concat_ws(', ', estimator, specification, sample),
        concat_ws(', ', variant, specification)
    ) as quantity,
    hazard_ratio as computed,
    hazard_ratio_lower as computed_lower,
    hazard_ratio_upper as computed_upper,
    concat_ws(
        ' ',
        coalesce(note, 'Ours also holds the previous weight change constant.'),
        'The file lacks ' || omitted_covariates || '.'
    ) as note
from ratios
union all
select
    panel,
    format('{} ({}): {}', characteristic, category, history),
    value,
    null,
    null,
    null
from {{ ref('weight_change_descriptives') }}
union all
select
    panel,
    format('ratio of {} for {}', outcome, term),
    ratio,
    ratio_lower,
    ratio_upper,
    note
from tests
union all
select
    panel,
    'likelihood ratio: ' || test,
    max(likelihood_ratio),
    null,
    null,
    null
from tests
group by panel, test
