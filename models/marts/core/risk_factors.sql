{{ config(materialized='view') }}

with estimates as (
    {{ unpack(ref('project_risks'), 'risk_factors') }}
)

select
    population,
    scenario,
    sex,
    year,
    age,
    current_smoker_share,
    current_smoker_share_lower,
    current_smoker_share_upper,
    former_smoker_share,
    former_smoker_share_lower,
    former_smoker_share_upper,
    obesity_share,
    obesity_share_lower,
    obesity_share_upper,
    normal_share,
    overweight_share,
    obese_1_share,
    obese_2_share,
    is_projected,
    scenario = 'baseline' as is_default
from estimates
