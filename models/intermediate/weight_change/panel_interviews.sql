{% set carried = [
    'marital_status', 'household_income', 'household_wealth', 'smoking_status', 'is_active',
    'self_rated_health',
] %}
{% set diseases = panel_diseases().split() %}

with interviews as (
    select * from {{ ref('stg_rand_hrs') }}
    union all by name
    select
        * exclude (line, source_id),
        true as is_eligible
    from {{ source('user', 'user_panel') }}
),

waves as (
    select
        panel,
        wave,
        row_number() over (partition by panel order by wave) as wave_number,
        lead(wave) over (partition by panel order by wave) as next_wave
    from (select distinct
        panel,
        wave
    from interviews) as held
),

filled as (
    select
        * replace (
            {% for name in carried %}
                last_value({{ name }} ignore nulls) over so_far as {{ name }},
            {% endfor %}
            {% for name in diseases %}
                bool_or({{ name }}) over so_far as {{ name }},
            {% endfor %}
            {% for name in ['sex', 'race', 'education'] %}
                first_value({{ name }} ignore nulls) over whole_life as {{ name }},
            {% endfor %}
            coalesce(
                age, interview_time + first_value(age - interview_time ignore nulls) over whole_life
            ) as age
        ),
        list_count([
            {% for name in carried + diseases + ['sex', 'race', 'education', 'age'] %}
                {{ name }} is null or null{{ ',' if not loop.last }}
            {% endfor %}
        ]) as blank_answers,
        row_number() over so_far as interview_number,
        -- Weight change needs consecutive interviews, so follow-up stops at the first missed wave.
        wave_number - first_value(wave_number) over so_far + 1 = interview_number as is_unbroken,
        round(interview_time - first_value(interview_time) over so_far, 8) as years_since_entry,
        round(exit_time - first_value(interview_time) over so_far, 8) as years_to_exit,
        first_value(bmi) over so_far as baseline_bmi,
        -- Rounding keeps a change of exactly 5% on its own side of the boundary.
        round(bmi / lag(bmi) over so_far - 1, 9) as bmi_change_share,
        round(bmi - lag(bmi) over so_far, 9) as bmi_change_units
    from interviews
    inner join waves using (panel, wave)
    window
        so_far as (partition by panel, person_id order by wave),
        whole_life as (
            partition by panel, person_id order by wave
            rows between unbounded preceding and unbounded following
        )
),

exclusions as (
    select
        panel,
        person_id,
        case
            when not bool_and(is_eligible) then 'outside_cohorts'
            when count(*) = 1 then 'no_second_interview'
            when count(bmi) < count(*) then 'bmi_missing'
            when max(baseline_bmi) > 60 then 'baseline_bmi_over_60'
            when min(bmi_change_share) < -0.3 then 'loss_over_30_percent'
        end as exclusion
    from filled
    where is_unbroken
    group by all
)

select
    * exclude (blank_answers),
    blank_answers - list_count([
        {% for name in carried + diseases + ['sex', 'race', 'education', 'age'] %}
            {{ name }} is null or null{{ ',' if not loop.last }}
        {% endfor %}
    ]) as filled_answers,
    list_sum(cast([{{ diseases | join(', ') }}] as integer[])) as disease_count,
    case
        when baseline_bmi < 18.5 then 'underweight'
        when baseline_bmi < 25 then 'normal'
        when baseline_bmi < 30 then 'overweight'
        when baseline_bmi < 35 then 'obese_1'
        when baseline_bmi >= 35 then 'obese_2'
    end as baseline_class,
    case
        when bmi_change_share <= -0.1 then 'large_loss'
        when bmi_change_share <= -0.05 then 'small_loss'
        when bmi_change_share < 0.05 then 'stable'
        when bmi_change_share < 0.1 then 'small_gain'
        when bmi_change_share >= 0.1 then 'large_gain'
    end as weight_change,
    case
        when bmi_change_units < -3 then 'large_loss'
        when bmi_change_units <= -0.5 then 'small_loss'
        when bmi_change_units < 0.5 then 'stable'
        when bmi_change_units <= 3 then 'small_gain'
        when bmi_change_units > 3 then 'large_gain'
    end as unit_change
from filled
inner join exclusions using (panel, person_id)
