-- One row per population, for its death rates and for each model.
with trustees as (
    select min(input_origin) as origin from {{ ref('official_life_expectancy') }}
    where source = 'SSA'
)

select
    population,
    'life_expectancy' as analysis,
    'death_rates' as part,
    'complete' as status,
    input_origin,
    format('Death rates for {} to {}.', first_year, last_year)
    || if(
        input_origin = 'starter',
        format(
            ' From {} they are our graduation of HMD''s. Add HMD''s Mx_1x1.txt to use your own.',
            (select min(year) from {{ ref('supplied_death_rates') }} where is_graduated)
        ),
        ''
    ) as note
from {{ ref('populations') }}
union all by name
{{ unpack(ref('project_mortality'), 'status') }}
union all by name
{{ unpack(ref('backtest_mortality'), 'status') }}
union all by name
select
    population,
    'trustees_comparison' as analysis,
    'life_expectancy' as part,
    if(origin is null, 'not_run', 'complete') as status,
    origin as input_origin,
    case origin
        when 'extracts' then 'Beside the default series.'
        when 'starter' then 'Every tenth year. Add SSA''s PerLifeTables CSV files for the rest.'
        else 'Needs SSA''s PerLifeTables CSV files.'
    end as note
from {{ ref('populations') }}
cross join trustees
where population = 'USA'
