-- One row per population and count of what the obesity analysis left out or filled in.
{{ config(materialized='ephemeral') }}

with bases as (
    select
        population,
        sum(floored_count) as floored_count,
        sum(open_group_count) as open_group_count
    from ({{ unpack(ref('project_obesity'), 'bases') }}) as bases
    group by all
)

{{ counted_rows(ref('bmi_people'), "'USA'", [
    (
        'bmi_not_measured',
        'level_now is null',
        'Examined adults who were pregnant or not measured, and are left out.'
    ),
    (
        'bmi_10_years_ago_unknown',
        'level_now is not null and age between 36 and 84 and level_10_years_ago is null',
        'Examined adults aged 36-84 with no recalled or current reported weight, left out of the '
        ~ 'transitions.'
    ),
    (
        'bmi_at_25_unknown',
        'level_now is not null and age >= 27 and level_at_25 is null',
        'Examined adults aged 27 and over with no weight at 25 or reported now, left out of BMI '
        ~ 'at 25 and the hazards.'
    ),
    (
        'bmi_age_top_coded',
        'is_top_coded',
        'Examined adults whose age is top-coded, left out of the transitions and the hazards.'
    ),
    (
        'bmi_follow_up_unknown',
        'died is null or months_from_exam is null',
        'Examined adults with no linked follow-up, left out of the hazards.'
    ),
    (
        'bmi_hazard_controls_unknown',
        'race is null or education is null or smoking_status is null',
        'Examined adults of unknown race, education or smoking, left out of the hazards.'
    ),
]) }}
union all
select
    population,
    'bmi_trend_floored',
    floored_count,
    'Extrapolated shares of young cohorts that fell below zero and were set to zero.'
from bases
union all
select
    population,
    'bmi_start_from_open_age_group',
    open_group_count,
    'Starting age groups that take the shares of an open one, as 80-84 takes those of 80 and over.'
from bases
