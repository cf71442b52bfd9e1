-- main is the paper's 21 countries in 1950-2006, and us_states whatever WONDER gave by state.
with supplied as (
    select * exclude (source_id, line) from {{ source('user', 'user_mortality_panel') }}
    where age between 50 and 80
),

cells as (
    select
        if(is_state, 'us_states', 'main') as variant,
        area,
        sex,
        year,
        age,
        lung_cancer_deaths,
        all_deaths,
        exposure
    from {{ ref('cause_deaths') }}
    where
        age between 50 and 80
        and (is_state or (is_in_panel and year between 1950 and 2006))
        and lung_cancer_deaths + all_deaths + exposure is not null
),

-- Some other selection of countries or years must not pass for the paper's panel.
complete_countries as (
    select area from cells
    where variant = 'main'
    group by area
    having count(distinct year) >= 40
)

select * from supplied
union all by name
select * from cells
where
    variant not in (select variant from supplied)
    and (
        variant != 'main'
        or (select count(*) from complete_countries)
        = (select count(*) from {{ ref('who_countries') }} where is_in_panel)
    )
