-- One row per population, for its death rates and for each model.
with trustees as (
    select count(*) > 0 as is_loaded from {{ ref('stg_ssa') }}
)

select
    population,
    'life_expectancy' as analysis,
    'death_rates' as part,
    'complete' as status,
    input_origin,
    format('Death rates for {} to {}.', first_year, last_year)
    || if(input_origin = 'starter', ' Add HMD''s Mx_1x1.txt to use your own.', '') as note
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
    if(is_loaded, 'complete', 'not_run') as status,
    if(is_loaded, 'extracts', null) as input_origin,
    if(is_loaded, 'Beside the default series.', 'Needs SSA''s PerLifeTables CSV files.') as note
from {{ ref('populations') }}
cross join trustees
where population = 'USA'
