-- One row per population and check on how its HMD files fit together.
select
    population as subject,
    'hmd_cells_revised' as check_name,
    count(*) filter (is_revised) as affected_count,
    'Cells where a newer HMD vintage replaced a different older value.' as detail
from (
    select
        population,
        bool_or(older_source_id is not null and value is distinct from older_value) as is_revised
    from {{ ref('hmd_vintages') }}
    group by population, quantity, sex, year, age
)
group by population
union all
select
    cells.population,
    'hmd_years_without_rates',
    count(distinct cells.year) filter (known.year is null),
    'Years left out because only their deaths or only their exposures are loaded.'
from {{ ref('hmd_vintages') }} as cells
left join {{ ref('hmd_death_rates') }} as known using (population, sex, year, age)
group by cells.population
union all
select
    population,
    'hmd_vintages_mixed',
    count(*) filter (mixes_vintages),
    'Rates made of deaths and exposures that HMD last modified on different days.'
from {{ ref('hmd_death_rates') }}
group by population
