-- One row per panel and count of what was left out or filled in.
{{ config(materialized='ephemeral') }}

{% set exclusions = {
    'outside_cohorts': 'People outside the first HRS cohort and the War Babies. See hrs_cohorts.',
    'no_second_interview': 'People who died or left before a second consecutive interview.',
    'bmi_missing': 'People with no BMI at one of their consecutive interviews.',
    'baseline_bmi_over_60': 'People whose BMI at entry is over 60.',
    'loss_over_30_percent': 'People who lost over 30% of their weight between two interviews.',
} %}

with interviews as (
    select
        panel,
        unnest([
            {% for name, detail in exclusions.items() %}
                (
                    'excluded_{{ name }}',
                    count(distinct person_id) filter (exclusion = '{{ name }}'),
                    '{{ detail }}'
                ),
            {% endfor %}
            (
                'interviews_after_a_missed_wave',
                count(*) filter (exclusion is null and not is_unbroken),
                'Left out, since follow-up stops at the first missed wave.'
            ),
            (
                'answers_carried_forward',
                coalesce(sum(filled_answers) filter (exclusion is null and is_unbroken), 0),
                'Blank covariates that were taken from another of the same person''s interviews.'
            ),
            (
                'interview_dates_filled',
                count(*) filter (exclusion is null and is_unbroken and is_interview_time_filled),
                'Interviews with no month or year, set to the middle of the year or the wave.'
            ),
            (
                'death_dates_filled',
                count(distinct person_id) filter (exclusion is null and is_death_time_filled),
                'Deaths with no month or year, or dated before the last interview.'
            )
        ]) as tally
    from {{ ref('panel_interviews') }}
    group by panel
),

intervals as (
    select
        panel,
        unnest([
            (
                'intervals_without_follow_up',
                count(*) filter (not (is_followed and is_traced)),
                'Interviews after which survival is unknown, such as those of the last wave.'
            ),
            (
                'deaths_after_follow_up',
                count(distinct person) filter (years_to_death is not null) - count(*) filter (died),
                'Deaths that no model counts, since they came after a missed wave or the last one.'
            ),
            {% for name in [
                'sex', 'baseline_age', 'race', 'education', 'prior_marital_status',
                'prior_log_income', 'prior_log_wealth', 'prior_smoking_status', 'prior_is_active',
                'prior_has_disease', 'prior_poor_health',
            ] %}
                (
                    'unknown_{{ name | replace("prior_", "") | replace("log_", "") }}',
                    if(count({{ name }}) = 0, 0, count(*) - count({{ name }})),
                    'Intervals that enter the models with an indicator for the missing value.'
                ){{ ',' if not loop.last }}
            {% endfor %}
        ]) as tally
    from {{ ref('weight_change_intervals') }}
    group by panel
)

select
    'weight_change: ' || panel as subject,
    tally[1] as check_name,
    cast(tally[2] as bigint) as affected_count,
    tally[3] as detail
from (
    select * from interviews
    union all
    select * from intervals
) as tallies
