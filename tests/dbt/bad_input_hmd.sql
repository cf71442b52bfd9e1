-- HMD files that cannot be identified, ordered, reconciled or used.
with cells as (
    select * from {{ ref('hmd_vintages') }}
),

same_vintage as (
    select
        population,
        sex,
        year,
        age,
        max(source_id) filter (quantity = 'deaths') as deaths_id,
        max(source_id) filter (quantity = 'death_rate') as rate_id,
        max(value) filter (quantity = 'deaths') as deaths,
        max(value) filter (quantity = 'death_rate') as death_rate,
        max(value) filter (quantity = 'exposure') as exposure
    from cells
    where age < 90
    group by population, vintage, sex, year, age
)

select
    source_id,
    null as other_source_id,
    'it has no title line, and no titled HMD files beside it reconcile with it (deaths = rate x '
    || 'exposure), so what it holds is unknown. Download it again with its title.' as message
from cells
where population is null or quantity is null or sex is null
group by source_id
union all
select
    source_id,
    older_source_id,
    format(
        'they differ for {} {} in {} at age {} (line {}), and their titles do not say which is '
        || 'newer. Remove one.', population, sex, year, age, line
    )
from cells
where
    population is not null and older_source_id is not null and value is distinct from older_value
    and (vintage > older_vintage) is not true
union all
select
    deaths_id,
    rate_id,
    format(
        'deaths are not rate x exposure for {} {} in {} at age {}. Download the three files '
        || 'again, together.', population, sex, year, age
    )
from same_vintage
where population is not null and not {{ hmd_reconciles('deaths', 'death_rate', 'exposure') }}
union all
select
    min(source_id),
    null,
    format(
        'the HMD files for {} do not give death rates for both sexes. Add Mx_1x1.txt, or both '
        || 'Deaths_1x1.txt and Exposures_1x1.txt, or both mltper_1x1.txt and fltper_1x1.txt. '
        || 'Population.txt and the 5x1 files cannot stand in for them.',
        population
    )
from cells
where
    population is not null
    and (
        len({{ setting('populations') }}) = 0
        or list_contains({{ setting('populations') }}, population)
    )
    and population not in (
        select population from {{ ref('hmd_death_rates') }}
        group by population
        having count(distinct sex) = 2
    )
group by population
union all
-- Otherwise someone whose only files are 5x1 would be given the starter's US figures.
select
    source_id,
    null,
    format(
        'it {}, and no other file gives {} death rates. Add Mx_1x1.txt, or both Deaths_1x1.txt '
        || 'and Exposures_1x1.txt.', reason, coalesce(population, 'any')
    )
from {{ source('hmd', 'hmd_set_aside') }} as set_aside
where
    not exists (
        select 1 from (
            select population from cells
            union
            select population from {{ source('user', 'user_death_rates') }}
        ) as loaded
        where coalesce(loaded.population = set_aside.population, true)
    )
    and (
        len({{ setting('populations') }}) = 0
        or list_contains({{ setting('populations') }}, population)
    )
