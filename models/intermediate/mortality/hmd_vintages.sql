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
),

-- Only a series that is in several files needs its cells sorted.
series as (
    select
        population,
        quantity,
        sex,
        min(source_id) != max(source_id) as is_repeated
    from identified
    group by all
),

cells as (
    select
        identified.*,
        series.is_repeated
    from identified
    inner join series
        on
            identified.population is not distinct from series.population
            and identified.quantity is not distinct from series.quantity
            and identified.sex is not distinct from series.sex
)

select
    * exclude (is_repeated),
    row_number() over newest_first = 1 as is_newest,
    lead(value) over newest_first as older_value,
    lead(vintage) over newest_first as older_vintage,
    lead(source_id) over newest_first as older_source_id
from cells
where is_repeated
window
    newest_first as (
        partition by population, quantity, sex, year, age
        order by vintage desc nulls last, source_id
    )
union all by name
select
    * exclude (is_repeated),
    true as is_newest
from cells
where not is_repeated
