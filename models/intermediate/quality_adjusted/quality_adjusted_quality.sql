-- One row per subject and check on the quality-adjusted analysis.
{{ config(materialized='ephemeral') }}

{{ unpack(ref('project_quality_adjusted'), 'quality') }}
union all
{{ counted_rows(ref('smoking_bmi_people'), "'smoking_bmi_groups'", [
    (
        'survey_without_quitting_time',
        'not is_survey_usable',
        'Adults left out because their NHANES cycle does not say when former smokers quit.'
    ),
    (
        'outside_the_groups',
        'is_survey_usable and (smoking_status is null or bmi_class is null)',
        'Other adults left out: underweight, pregnant, or of unknown BMI or smoking.'
    ),
    (
        'without_follow_up',
        'is_survey_usable and age between 25 and 70 and (died is null or months_from_exam is null)',
        'Adults aged 25-70 left out of the Cox models for want of linked deaths.'
    ),
    (
        'early_deaths_dropped',
        'is_survey_usable and age between 25 and 70 and died and months_from_exam < 48',
        'Deaths within four years of the exam, which only the variant all_deaths keeps.'
    ),
    (
        'education_unknown',
        'is_survey_usable and age between 25 and 70 and has_college_degree is null',
        'Adults aged 25-70 left out of the variant education_adjusted.'
    ),
]) }}
union all
select
    'meps',
    'incomplete_answers_dropped',
    count(*) filter (age + utility is null or is_current_smoker is null or bmi_class is null),
    'Adults left out of the utility model: underweight, or of unknown age, rating, smoking or BMI.'
from {{ ref('stg_meps') }}
