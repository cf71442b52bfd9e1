with from_starter as (
    select estimate || '/' || coalesce(series, '') as estimate from {{ ref('input_origins') }}
    where input_origin = 'starter'
)

select
    file,
    format,
    producer,
    vintage,
    terms,
    sha256,
    row_count,
    coalesce(unused_because, unused.reason) is null as is_used,
    coalesce(unused_because, unused.reason) as unused_because,
    null as used_for
from {{ source('build', 'build_sources') }}
left join {{ ref('unused_sources') }} as unused using (source_id)
union all by name
select
    file,
    if(estimates is null, 'Built in', 'Starter table') as format,
    producer,
    vintage,
    terms,
    true as is_used,
    used_for
from {{ ref('starter_sources') }}
where
    estimates is null
    or exists (select 1 from from_starter where regexp_full_match(estimate, estimates))
