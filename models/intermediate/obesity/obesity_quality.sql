-- One row per population and count of what the obesity analysis left out or filled in.
{{ config(materialized='ephemeral') }}

with people as (
    select
        count(*) filter (level_now is null) as bmi_not_measured,
        count(level_now) filter (age between 36 and 84 and level_10_years_ago is null)
            as bmi_10_years_ago_unknown,
        count(level_now) filter (age >= 27 and level_at_25 is null) as bmi_at_25_unknown,
        count(*) filter (is_top_coded) as bmi_age_top_coded,
        count(*) filter (died is null or months_from_exam is null) as bmi_follow_up_unknown,
        count(*) filter (race is null or education is null or smoking_status is null)
            as bmi_hazard_controls_unknown
    from {{ ref('bmi_people') }}
),

bases as (
    select
        population,
        sum(floored_count) as floored_count,
        sum(open_group_count) as open_group_count
    from ({{ unpack(ref('project_obesity'), 'bases') }}) as bases
    group by all
)

{% for name, detail in {
    'bmi_not_measured': 'who were pregnant or not measured, and are left out',
    'bmi_10_years_ago_unknown': 'aged 36-84 with no recalled or current reported weight, left out of the transitions',
    'bmi_at_25_unknown': 'aged 27 and over with no weight at 25 or reported now, left out of BMI at 25 and the hazards',
    'bmi_age_top_coded': 'whose age is top-coded, left out of the transitions and the hazards',
    'bmi_follow_up_unknown': 'with no linked follow-up, left out of the hazards',
    'bmi_hazard_controls_unknown': 'of unknown race, education or smoking, left out of the hazards',
}.items() %}
    select
        'USA' as subject,
        '{{ name }}' as check_name,
        {{ name }} as affected_count,
        'Examined adults {{ detail }}.' as detail
    from people
    union all
{% endfor %}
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
