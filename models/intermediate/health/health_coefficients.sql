{{ config(materialized='ephemeral') }}

-- One row per population, health measure, specification, transition, sex and cohort covariate.
{{ unpack(ref('project_health'), 'coefficients') }}
union all by name
{{ unpack(ref('project_healthy_life'), 'coefficients') }}
