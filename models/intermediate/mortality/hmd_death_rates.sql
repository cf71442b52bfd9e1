-- The rate comes from the newest file that gives it: the rates, else deaths over exposures, else
-- the life table.
with cells as (
    select
        population,
        sex,
        year,
        age,
        {% for quantity in ('death_rate', 'deaths', 'exposure', 'life_table') %}
            max(value) filter (quantity = '{{ quantity }}') as {{ quantity }},
            max(coalesce(vintage, date '1900-01-01'))
            filter (quantity = '{{ quantity }}') as {{ quantity }}_vintage,
        {% endfor %}
        max(remaining_years) as hmd_remaining_years
    from {{ ref('hmd_vintages') }}
    where is_newest and population is not null
    group by all
),

dated as (
    select
        *,
        list_min([deaths_vintage, exposure_vintage]) as ratio_date,
        if(deaths_vintage is null or exposure_vintage is null, null, ratio_date) as ratio_vintage,
        list_max([death_rate_vintage, ratio_vintage, life_table_vintage]) as vintage
    from cells
)

select
    population,
    sex,
    year,
    age,
    case vintage
        when death_rate_vintage then death_rate
        when ratio_vintage then deaths / nullif(exposure, 0)
        else life_table
    end as death_rate,
    exposure,
    hmd_remaining_years,
    vintage = ratio_vintage and coalesce(vintage > death_rate_vintage, true)
    and deaths_vintage != exposure_vintage as mixes_vintages
from dated
where vintage is not null
