select
    'extracts' as input_origin,
    document as settings
from {{ source('build', 'build_settings') }}
