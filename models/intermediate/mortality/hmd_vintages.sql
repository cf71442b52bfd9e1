with identified as (
    select
        cells.source_id,
        coalesce(cells.population, identities.population) as population,
        coalesce(cells.quantity, identities.quantity) as quantity,
        coalesce(cells.vintage, identities.vintage) as vintage,
        coalesce(cells.sex, identities.sex) as sex,
        cells.year,
        cells.age,
        cells.value,
        cells.remaining_years,
        cells.line
    from {{ ref('stg_hmd') }} as cells
    left join {{ ref('hmd_identities') }} as identities using (source_id)
)

select
    *,
    row_number() over newest_first = 1 as is_newest,
    lead(value) over newest_first as older_value,
    lead(vintage) over newest_first as older_vintage,
    lead(source_id) over newest_first as older_source_id
from identified
window newest_first as (
    partition by population, quantity, sex, year, age order by vintage desc nulls last, source_id
)
