{{ config(materialized='ephemeral') }}

with lung_cancer as (
    {{ fitted_or_starter('lung_cancer_coefficients') }}
)

select
    population,
    'smoking' as analysis,
    variant as model,
    'lung_cancer_deaths' as outcome,
    sex,
    term,
    coefficient,
    standard_error
from lung_cancer
union all
select
    population,
    'smoking',
    variant,
    'other_cause_deaths',
    sex,
    'lung_cancer_per_1000_at_age_' || age,
    factor,
    standard_error
from {{ ref('translation_factors') }}
