with candidates as (
    select
        'SSA' as source,
        report_year as vintage,
        alternative,
        sex,
        year,
        age,
        remaining_years,
        'published' as basis,
        'extracts' as input_origin
    from {{ ref('stg_ssa') }}
    union all by name
    select
        *,
        'intermediate' as alternative,
        'starter' as input_origin
    from {{ starter_rows('official_us_forecasts') }}
)

select
    'USA' as population,
    *
from (
    {{ best_origin('from candidates', ['source', 'vintage', 'alternative', 'sex', 'year', 'age']) }}
) as chosen
