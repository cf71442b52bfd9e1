{{ config(materialized='ephemeral') }}

-- One row per population, specification, sex and cohort covariate.
{{ unpack(ref('project_mortality'), 'coefficients') }}
