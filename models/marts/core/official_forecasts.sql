with scenarios as (
    select
        source,
        vintage,
        sex,
        year,
        age,
        min(remaining_years) as lowest,
        max(remaining_years) as highest
    from {{ ref('official_life_expectancy') }}
    where alternative in ('low_cost', 'high_cost')
    group by all
    having count(*) = 2
)

select
    population,
    source,
    vintage,
    sex,
    year,
    age,
    official.remaining_years,
    coalesce(scenarios.lowest, official.remaining_years_lower) as remaining_years_lower,
    coalesce(scenarios.highest, official.remaining_years_upper) as remaining_years_upper,
    if(scenarios.lowest is null, official.interval_kind, 'low- and high-cost scenarios')
        as interval_kind,
    ours.remaining_years as our_remaining_years,
    ours.remaining_years_lower as our_remaining_years_lower,
    ours.remaining_years_upper as our_remaining_years_upper,
    ours.remaining_years - official.remaining_years as difference_years,
    ours.is_projected,
    official.basis,
    official.input_origin
from {{ ref('official_life_expectancy') }} as official
inner join {{ ref('life_tables') }} as ours using (population, sex, year, age)
left join scenarios using (source, vintage, sex, year, age)
where official.alternative = 'intermediate' and ours.is_default
