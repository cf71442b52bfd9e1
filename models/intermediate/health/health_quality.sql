{{ config(materialized='ephemeral') }}

-- One row per health measure and count of what was left out, floored or filled in.
{{ unpack(ref('project_health'), 'quality') }}
union all by name
{{ unpack(ref('project_default_health'), 'quality') }}
union all
select
    'USA ' || health_measure,
    'health_answer_unknown',
    count(*) filter (is_unhealthy is null),
    'People from 20 with a weight and no answer, left out of prevalence.'
from {{ ref('health_answers') }}
where age >= 20 and weight > 0
group by health_measure
union all by name
{{ unpack(ref('project_healthy_life'), 'quality') }}
