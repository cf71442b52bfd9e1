with own as (
    select
        population,
        sex,
        year,
        age,
        death_rate,
        exposure,
        coalesce(is_open_group, false) as is_open_group,
        'user_table' as input_origin
    from {{ source('user', 'user_death_rates') }}
    union all
    select
        population,
        sex,
        year,
        age,
        death_rate,
        exposure,
        false as is_open_group,
        'extracts' as input_origin
    from {{ ref('hmd_death_rates') }}
    where population not in (select population from {{ source('user', 'user_death_rates') }})
),

-- Years that HMD has added or revised since the starter's copy are our graduation of its newest.
starter as (
    select
        *,
        true as is_graduated
    from {{ starter_rows('graduated_us_death_rates') }}
    union all by name
    select
        *,
        false as is_graduated
    from {{ starter_rows('hmd_us_death_rates') }}
    where year not in (select year from {{ ref('graduated_us_death_rates') }})
),

with_starter as (
    select
        *,
        false as is_graduated
    from own
    union all by name
    select
        *,
        false as is_open_group,
        'starter' as input_origin
    from starter
    where
        not exists (select 1 from own where population = 'USA')
        -- Someone who loads only another country has not asked for the US.
        and (not exists (select 1 from own) or list_contains({{ setting('populations') }}, 'USA'))
)

select * from with_starter
where
    len({{ setting('populations') }}) = 0
    or list_contains({{ setting('populations') }}, population)
