-- The producer's own counts (WONDER) come before WHO's, and WHO's counts before those that its
-- portal implies.
with versions as (
    select
        *,
        1 as preference
    from {{ ref('stg_wonder') }}
    union all by name
    select
        *,
        2 as preference
    from {{ ref('stg_who_raw') }}
    union all by name
    select
        * exclude (lung_cancer, all_causes, population),
        unnest(['lung_cancer', 'all_causes', 'population']) as quantity,
        unnest([lung_cancer, all_causes, population]) as value,
        3 as preference
    from {{ ref('stg_who_portal') }}
)

select
    * replace (coalesce(is_state, false) as is_state),
    first_value(source_id) over cell as used_source_id,
    first_value(value) over cell as used_value
from versions
where
    versions.is_state
    or area in (select area from {{ ref('who_countries') }})
    or area in (select population from {{ ref('populations') }})
window cell as (
    partition by area, sex, year, age, quantity order by value is null, preference, source_id
)
