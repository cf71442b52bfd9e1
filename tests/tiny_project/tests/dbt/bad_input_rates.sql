select
    source_id,
    null as other_source_id,
    'its rates are too high.' as message
from {{ source('hmd', 'hmd') }}
where value > 5
