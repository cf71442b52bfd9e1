-- One row per population, source, scenario, sex and five-year cohort.
select
    population,
    source,
    'baseline' as scenario,
    sex,
    birth_cohort,
    years_smoked_before_40,
    obesity_at_40,
    is_smoking_extrapolated or is_obesity_extrapolated as is_extrapolated,
    is_smoking_extrapolated,
    is_obesity_extrapolated,
    is_default
from {{ ref('baseline_cohort_histories') }}
