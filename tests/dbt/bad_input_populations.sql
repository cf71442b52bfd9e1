-- A population that was asked for, or supplied, and has no usable death rates.
with wanted as (
    select unnest(populations) as population from {{ ref('build_settings') }}
    union
    select population from {{ ref('supplied_death_rates') }}
)

select
    null as source_id,
    null as other_source_id,
    format(
        'No year of {} has death rates for both sexes at every age below 90. Add its HMD files, '
        || 'or correct the populations setting.', population
    ) as message
from wanted
where population not in (select population from {{ ref('populations') }})
union all
select
    null as source_id,
    null as other_source_id,
    'With use_starter=false, a build needs death rates of your own, and none are loaded. '
    || 'Add HMD''s Mx_1x1.txt, or pass --set use_starter=true.' as message
where not exists (select 1 from wanted)
