select
    population,
    'baseline' as scenario,
    sex,
    birth_cohort,
    years_smoked_before_40,
    obesity_at_40
from {{ ref('baseline_cohort_histories') }}
where is_default
union all by name
{{ unpack(ref('apply_scenarios'), 'cohorts') }}
