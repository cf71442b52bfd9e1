-- One row per panel, estimator, specification and regressor, for the whole sample.
{{ config(materialized='ephemeral') }}

{{ unpack(ref('weight_change_fits'), 'coefficients') }}
