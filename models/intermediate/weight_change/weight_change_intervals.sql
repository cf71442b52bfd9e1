-- A `prior_` covariate is from the interview before, when that change began.
{% set varying = [
    'marital_status', 'log_income', 'log_wealth', 'smoking_status', 'is_active', 'has_disease',
    'new_diagnosis', 'poor_health',
] %}

with interviews as (
    select
        * replace (case is_active when true then 'yes' when false then 'no' end as is_active),
        sign(household_income) * ln(1 + abs(household_income)) as log_income,
        sign(household_wealth) * ln(1 + abs(household_wealth)) as log_wealth,
        case when disease_count > 0 then 'yes' when disease_count = 0 then 'no' end as has_disease,
        case
            when disease_count > coalesce(lag(disease_count) over person, 0) then 'yes'
            when disease_count is not null then 'no'
        end as new_diagnosis,
        case when self_rated_health > 3 then 'yes' when self_rated_health <= 3 then 'no' end
            as poor_health,
        lead(years_since_entry) over person as next_interview_years
    from {{ ref('panel_interviews') }}
    where exclusion is null and is_unbroken
    window person as (partition by panel, person_id order by wave)
),

waves as (
    select
        panel,
        wave,
        -- How long someone who does not come back stays at risk: until most others have done so.
        quantile_cont(next_interview_years - years_since_entry, 0.95) as years_to_next_wave,
        -- After the last wave, deaths count only if survivors were followed as well.
        years_to_next_wave is not null
        or 2 * count(*) filter (not died and years_to_exit > years_since_entry)
        > count(*) filter (not died) as is_followed
    from interviews
    group by panel, wave
),

lagged as (
    select
        *,
        {% for name in varying %}
            lag({{ name }}) over person as prior_{{ name }},
            first_value({{ name }}) over person as baseline_{{ name }},
        {% endfor %}
        first_value(age) over person as baseline_age,
        lag(weight_change) over person as previous_weight_change,
        lag(unit_change) over person as previous_unit_change,
        bool_or(smoking_status != 'never') over whole_life as ever_smoked,
        bool_or(has_disease = 'yes') over whole_life as ever_had_disease,
        bool_or(poor_health = 'yes') over whole_life as ever_in_poor_health,
        died and next_interview_years is null and (
            (death_wave <= next_wave) is true
            or (years_to_exit > years_since_entry + years_to_next_wave) is not true
        ) as died_in_interval
    from interviews
    inner join waves using (panel, wave)
    window
        person as (partition by panel, person_id order by wave),
        whole_life as (partition by panel, person_id)
)

select
    panel,
    population,
    dense_rank() over (order by panel, person_id) as person,
    interview_number - 1 as interval_number,
    years_since_entry as start_years,
    case
        -- Dates are often whole months, so a death can share its month with the interview.
        when died_in_interval then greatest(years_to_exit, years_since_entry + 1 / 24)
        else coalesce(
            next_interview_years, least(years_to_exit, years_since_entry + years_to_next_wave)
        )
    end as stop_years,
    died_in_interval and is_followed as died,
    is_followed,
    stop_years > start_years as is_traced,
    years_to_next_wave is not null and is_traced and not died_in_interval as could_return,
    next_interview_years is not null as has_returned,
    weight_change,
    unit_change,
    -- The first interval has no previous change; its own intercept stands for that.
    coalesce(previous_weight_change, 'stable') as previous_weight_change,
    coalesce(previous_unit_change, 'stable') as previous_unit_change,
    baseline_class,
    baseline_bmi,
    baseline_bmi * baseline_bmi as baseline_bmi_squared,
    baseline_age,
    sex,
    race,
    education,
    {% for name in varying %}
        baseline_{{ name }},
        prior_{{ name }},
        {{ name }},
    {% endfor %}
    ever_smoked,
    ever_had_disease,
    ever_in_poor_health,
    if(lagged.died, years_to_exit, null) as years_to_death
from lagged
where interview_number > 1
