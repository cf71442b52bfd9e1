with cells as (
    select distinct on (population, year, sex, age_start)
        *,
        disabled / people as prevalence
    from {{ source('acs', 'acs') }}
    -- A table by state has every state, and most people load the death rates of only a few.
    where population = 'USA' or population in (select population from {{ ref('populations') }})
    order by population, year, sex, age_start, source_id
),

margins as (
    select
        *,
        pow(disabled_margin, 2) as own,
        pow(prevalence * people_margin, 2) as shared
    from cells
)

select
    population,
    'acs_disability' as health_measure,
    sex,
    year as first_year,
    year as last_year,
    age_start,
    age_end,
    prevalence,
    -- The Census Bureau's formula for a proportion, or for a ratio where that has no root.
    sqrt(if(own > shared, own - shared, own + shared)) / people / 1.645 as standard_error,
    -- The table gives neither.
    cast(null as integer) as sample_size,
    cast(null as double) as effective_sample_size
from margins
