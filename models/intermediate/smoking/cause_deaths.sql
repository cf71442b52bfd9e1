-- Null is unknown. `exposure` is the files' own population, or failing that HMD's.
with cells as (
    select
        area,
        is_state,
        sex,
        year,
        age,
        max(used_value) filter (quantity = 'lung_cancer') as lung_cancer_deaths,
        max(used_value) filter (quantity = 'all_causes') as all_deaths,
        nullif(max(used_value) filter (quantity = 'population'), 0) as people
    from {{ ref('cause_death_versions') }}
    group by all
),

named as (
    select
        cells.*,
        coalesce(countries.population, area) as population,
        coalesce(countries.is_in_panel, false) as is_in_panel
    from cells
    left join {{ ref('who_countries') }} as countries using (area)
),

exposures as (
    select
        population,
        sex,
        year,
        least(age // 5 * 5, 85) as age,
        nullif(sum(exposure), 0) as exposure
    from {{ ref('death_rates') }}
    where age >= 40
    group by all
)

select
    named.* exclude (people),
    exposures.exposure as hmd_exposure,
    coalesce(named.people, exposures.exposure) as exposure,
    named.people is null and exposures.exposure is not null as has_hmd_exposure
from named
left join exposures using (population, sex, year, age)
