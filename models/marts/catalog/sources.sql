-- One row per input file or archive member, and one for the starter's death rates where used.
select
    file,
    format,
    producer,
    vintage,
    terms,
    sha256,
    row_count,
    unused_because is null as is_used,
    unused_because
from {{ source('build', 'build_sources') }}
union all by name
select
    'seeds/published/hmd_us_death_rates.csv' as file,
    'Starter table' as format,
    'Human Mortality Database' as producer,
    '2024-09-05' as vintage,
    'CC BY 4.0' as terms,
    true as is_used
from {{ ref('populations') }}
where input_origin = 'starter'
