select
    'extract' as stage,
    file as subject,
    check_name,
    status,
    affected_count
from {{ source('build', 'build_checks') }}
