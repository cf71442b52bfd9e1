select
    population,
    coalesce(known.name, population) as name,
    coalesce(known.kind, 'other') as kind
from {{ ref('populations') }}
left join {{ ref('known_populations') }} as known using (population)
