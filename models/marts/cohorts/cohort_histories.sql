-- One row per population, source, scenario, sex and five-year cohort.
-- Scenarios depart from the source that the forecasts use, and what they change is not observed.
with scenarios as (
    select
        changed.*,
        baseline.source,
        baseline.is_smoking_extrapolated
        or changed.years_smoked_before_40 != baseline.years_smoked_before_40
            as is_smoking_extrapolated,
        baseline.is_obesity_extrapolated
        or changed.obesity_at_40 != baseline.obesity_at_40 as is_obesity_extrapolated,
        false as is_default
    from {{ ref('forecast_cohorts') }} as changed
    inner join {{ ref('baseline_cohort_histories') }} as baseline
        using (population, sex, birth_cohort)
    where baseline.is_default and changed.scenario != 'baseline'
),

histories as (
    select
        *,
        'baseline' as scenario
    from {{ ref('baseline_cohort_histories') }}
    union all by name
    select * from scenarios
)

select
    population,
    source,
    scenario,
    sex,
    birth_cohort,
    years_smoked_before_40,
    obesity_at_40,
    is_smoking_extrapolated or is_obesity_extrapolated as is_extrapolated,
    is_smoking_extrapolated,
    is_obesity_extrapolated,
    is_default
from histories
