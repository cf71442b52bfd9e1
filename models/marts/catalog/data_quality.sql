with counts as (
    {% if var('paper_analyses', true) %}
        {{ declared(quality_rows, {
            'attributable': ['attributable_people'],
            'obesity': ['bmi_people', 'project_obesity'],
            'quality_adjusted': ['smoking_bmi_people', 'stg_meps'],
            'smoking': [
                'cause_death_versions', 'cause_deaths', 'who_countries', 'mortality_panels',
                'lung_cancer_deaths', 'fit_lung_cancer', 'who.who_raw',
            ],
            'weight_change': ['panel_interviews', 'weight_change_intervals'],
        }) }}
    {% endif %}
    {{ declared(quality_rows, {
        'cohort': ['cohort_respondents', 'recalled_smoking'],
        'health': ['health_answers'],
        'hmd': ['hmd_vintages', 'hmd_death_rates'],
        'mortality': ['supplied_death_rates', 'death_rates'],
        'nhis': [
            'nhis_samples', 'nhis_records', 'nhis_people', 'nhis_gaps', 'stg_nhis_nchs',
            'stg_nhis_ipums_codes', 'stg_nhis_mortality',
        ],
    }) }}
    {{ stack([
        'backtest_mortality.quality',
        'fit_cohort_histories.quality',
        'project_healthy_life.quality',
        'project_mortality.quality',
        'nhanes_quality',
        'scenario_quality',
    ], papers=[
        'fit_attributable.quality',
        'project_default_health.quality',
        'project_health.quality',
        'project_quality_adjusted.quality',
        'project_smoking.quality',
    ]) }}
    union all by name
    select
        population as subject,
        'own_rows_not_forecast' as check_name,
        count(*) as affected_count,
        'Rows of your tables that are not used, as their population is not forecast.' as detail
    from ({{ own_population_rows() }}) as own
    where population not in (select population from {{ ref('populations') }})
    group by population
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
