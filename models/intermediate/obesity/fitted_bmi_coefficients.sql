{{ config(materialized='view') }}

with attempts as ({{ unpack(ref('fit_bmi_models'), 'attempts') }})

select
    coefficients.*,
    -- A hazard is as precise as its deaths are many.
    coalesce(attempts.deaths, attempts.sample_size) as sample_size
from ({{ unpack(ref('fit_bmi_models'), 'coefficients') }}) as coefficients
inner join attempts using (population, model)
