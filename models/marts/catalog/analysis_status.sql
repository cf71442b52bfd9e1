with parts as (
    {% if var('paper_analyses', true) %}
        {{ declared(status_rows, {
            'obesity': [
                'populations', 'project_obesity', 'life_expectancy_effects', 'bmi_validation',
            ],
            'quality_adjusted': [
                'smoking_bmi_shares', 'smoking_bmi_hazard_ratios', 'fit_smoking_bmi_hazards',
                'utilities', 'fit_utilities', 'quality_adjusted_life_expectancy',
            ],
            'smoking': [
                'lung_cancer_rates', 'lung_cancer_elasticities', 'fit_lung_cancer',
                'translation_factors', 'fit_translation_factors', 'lung_cancer_holdout',
                'project_smoking',
            ],
        }) }}
        {{ stack(['attributable_status', 'bmi_model_status', 'weight_change_status']) }}
    {% else %}
        select
            population,
            unnest([
                'health_expectancy', 'obesity', 'obesity_attributable_deaths', 'quality_adjusted',
                'smoking', 'weight_change'
            ]) as analysis,
            'all' as part,
            'not_run' as status,
            'Left out, because the setting paper_analyses is false.' as note
        from {{ ref('populations') }}
    {% endif %}
    union all by name
    {{ declared(status_rows, {
        'mortality': ['populations', 'supplied_death_rates', 'official_life_expectancy'],
    }) }}
    {{ stack([
        'cohort_status',
        'health_status',
        'backtest_mortality.status',
        'project_mortality.status',
        'apply_scenarios.status',
        'project_risks.status',
        'project_scenarios.status',
    ]) }}
)

select
    population,
    analysis,
    part,
    status,
    input_origin,
    note
from parts
