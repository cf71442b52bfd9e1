with fitted as (
    {{ unpack(ref('fit_cohort_histories'), 'status') }}
)

select * from fitted
union all by name
select
    population,
    'cohort_histories' as analysis,
    unnest(['smoking', 'obesity']) as part,
    'not_run' as status,
    'Needs a cohort_histories table for this population; US histories never stand in.' as note
from {{ ref('populations') }}
anti join fitted using (population)
