{{ config(materialized='ephemeral') }}

{{ unpack(ref('fit_attributable'), 'coefficients') }}
union all by name
select
    'USA' as population,
    'obesity_attributable_deaths' as analysis,
    'nhis_all_proxy_correction' as model,
    'log_bmi' as outcome,
    sex,
    'own_less_proxy_report' as term,
    log_bmi_shift as coefficient
from {{ ref('proxy_corrections') }}
