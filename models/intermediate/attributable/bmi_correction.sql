{{ config(materialized='ephemeral') }}

-- The starter is read directly, since `populations` would tie the hazard models to death rates.
with candidates as (
    select
        * exclude (source_id, line),
        'user_table' as input_origin
    from {{ source('user', 'user_bmi_correction') }}
    union all by name
    select
        *,
        'extracts' as input_origin
    from {{ ref('fitted_bmi_correction') }}
    union all by name
    select
        *,
        'starter' as input_origin
    from {{ starter_rows('starter_bmi_correction') }}
)

select * exclude (sample_size)
from ({{ best_origin('from candidates', ['population', 'sex', 'race', 'age'], 'sample_size') }})
