-- One row per population and scenario.
{{ config(materialized='ephemeral') }}

{{ unpack(ref('apply_scenarios'), 'status') }}
