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
    'Adults from 35 with a weight and no answer, left out of prevalence.'
from {{ ref('health_answers') }}
where age >= 35 and weight > 0
group by health_measure
union all
select
    population || ' ' || health_measure,
    'prevalence_cells_without_weight',
    count(*) filter (information = 0),
    'Cells left out of smoothing: no sample size, and a standard error or a share that gives none.'
from {{ ref('health_cells') }}
group by population, health_measure
