-- One row per panel, estimator, specification and regressor, for the whole sample.
{{ config(materialized='ephemeral') }}

{{ unpack(ref('fit_weight_change'), 'coefficients') }}
