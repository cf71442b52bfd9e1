-- One row per subject and check. The dbt tests' rows are added at publication.
with counts as (
    {{ stack([
        'attributable_quality',
        'cohort_quality',
        'health_quality',
        'hmd_quality',
        'mortality_quality',
        'nhanes_quality',
        'nhis_quality',
        'obesity_quality',
        'quality_adjusted_quality',
        'smoking_quality',
        'scenario_quality',
        'weight_change_quality',
    ]) }}
)

select
    'extract' as stage,
    file as subject,
    check_name,
    status,
    affected_count,
    detail
from {{ source('build', 'build_checks') }}
union all
select
    'model' as stage,
    subject,
    check_name,
    if(affected_count > 0, 'flagged', 'passed') as status,
    cast(affected_count as bigint) as affected_count,
    detail
from counts
