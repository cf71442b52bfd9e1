with untitled as (
    select
        *,
        count(*) over (partition by source_id) as cell_count
    from {{ ref('stg_hmd') }}
    -- Life tables are smoothed at older ages.
    where population is null and age < 80 and value is not null
),

titled as (
    select * from {{ ref('stg_hmd') }}
    -- Most builds have no untitled file, and are spared the joins.
    where population is not null and quantity != 'life_table' and exists (select 1 from untitled)
),

triples as (
    select
        untitled.source_id,
        untitled.cell_count,
        one.population,
        one.source_id as one_id,
        other.source_id as other_id,
        greatest(one.vintage, other.vintage) as vintage,
        case
            when one.quantity = 'deaths' then 'death_rate'
            when other.quantity = 'deaths' then 'exposure'
            else 'deaths'
        end as quantity,
        case 'deaths'
            when one.quantity then one.value
            when other.quantity then other.value
            else untitled.value
        end as deaths,
        if(one.quantity = 'death_rate', one.value, untitled.value) as death_rate,
        if(other.quantity = 'exposure', other.value, untitled.value) as exposure
    from untitled
    inner join titled as one using (sex, year, age)
    inner join titled as other
        on
            one.population = other.population
            and one.sex = other.sex and one.year = other.year and one.age = other.age
            -- In alphabetical order they are death_rate, deaths and exposure.
            and one.quantity < other.quantity
),

counts_and_rates as (
    select
        source_id,
        population,
        quantity,
        vintage
    from triples
    group by source_id, population, quantity, vintage, one_id, other_id, cell_count
    having count(*) filter ({{ hmd_reconciles('deaths', 'death_rate', 'exposure') }}) = cell_count
),

life_tables as (
    select
        untitled.source_id,
        titled.population,
        untitled.quantity,
        titled.vintage,
        titled.sex
    from untitled
    inner join titled using (year, age)
    where untitled.quantity = 'life_table' and titled.quantity = 'death_rate'
    group by
        untitled.source_id, titled.population, untitled.quantity, titled.vintage, titled.sex,
        titled.source_id, untitled.cell_count
    having count(*) filter (abs(untitled.value - titled.value) <= 6e-6) = untitled.cell_count
),

candidates as (
    select * from counts_and_rates
    union all by name
    select * from life_tables
)

select * from candidates
qualify row_number() over (partition by source_id order by vintage, population) = 1
