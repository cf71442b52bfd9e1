{{ config(materialized='ephemeral') }}

select
    population,
    'obesity' as analysis,
    model,
    case
        when model like 'transitions%' then 'bmi_class'
        when model = 'measured_at_25' then 'bmi_class_share'
        else 'monthly_death'
    end as outcome,
    'both' as sex,
    term,
    coefficient,
    sqrt(covariance) as standard_error
from {{ ref('bmi_coefficients') }}
where term = other_term
