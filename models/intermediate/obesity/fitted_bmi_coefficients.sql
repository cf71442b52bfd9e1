-- One row per model and pair of terms.
{{ config(materialized='view') }}

{{ unpack(ref('fit_bmi_models'), 'coefficients') }}
