-- `exclusion_step` is null for those kept.
{% set covariates = ('education', 'income_group', 'marital_status', 'region') %}
with nhis as (
    select
        'nhis' as survey,
        year,
        year + (coalesce(interview_quarter, 2.5) - 0.5) / 4 as survey_date,
        stratum,
        psu,
        coalesce(adult_mortality_weight, 0) as weight,
        sex,
        race,
        age,
        is_top_coded,
        false as is_pregnant,
        cast(null as double) as measured_bmi,
        reported_bmi,
        coalesce(is_proxy, false) as is_proxy,
        education,
        income_group,
        if(is_widowed, 'widowed', marital_status) as marital_status,
        region,
        died,
        years_followed
    from {{ ref('nhis_people') }}
    qualify count(died) over () > 0
),

nhanes as (
    select
        'nhanes' as survey,
        first_year as year,
        (first_year + last_year + 1) / 2 as survey_date,
        stratum,
        psu,
        pooled_exam_weight as weight,
        sex,
        race,
        age,
        is_top_coded,
        is_pregnant,
        measured_bmi,
        reported_bmi,
        false as is_proxy,
        education,
        -- In the paper's years, $45,000 was about three times the poverty line of a family of four.
        case
            when income_to_poverty_ratio < 1 then 'below_poverty'
            when income_to_poverty_ratio < 3 then 'under_3_times_poverty'
            when income_to_poverty_ratio >= 3 then 'from_3_times_poverty'
        end as income_group,
        if(is_widowed, 'widowed', marital_status) as marital_status,
        died,
        -- Someone who died in the month of the examination lived about half of it.
        if(months_from_exam = 0, 0.5, months_from_exam) / 12 as years_followed
    from {{ ref('nhanes_people') }}
    qualify count(died) over () > 0
),

everyone as (
    select * from nhis
    union all by name
    select * from nhanes
),

asked as (
    select
        survey,
        {% for name in covariates -%}
            count({{ name }}) > 0 as has_{{ name }},
        {% endfor -%}
        year
    from everyone
    group by survey, year
),

prepared as (
    select
        everyone.* replace (
            {% for name in covariates -%}
                if(asked.has_{{ name }}, everyone.{{ name }}, 'not_asked') as {{ name }},
            {% endfor -%}
            coalesce(everyone.race, 'other') as race
        ),
        everyone.age + 0.5e0 as entry_age,
        coalesce(measured_bmi, round(exp(
            correction.intercept + correction.slope * (
                ln(if(reported_bmi > 0, reported_bmi, null))
                + if(is_proxy, coalesce(proxies.log_bmi_shift, 0), 0)
            )
        ), 6)) as bmi,
        case
            when measured_bmi is not null then 'measured'
            when not is_proxy then 'self_report'
            when proxies.log_bmi_shift is not null then 'proxy_report'
            else 'proxy_report_as_own'
        end as bmi_source,
        -- `least` skips the null of an unset year.
        least(100 - entry_age, {{ setting('last_follow_up_year') }} + 1 - survey_date) as years_open
    from everyone
    inner join asked using (survey, year)
    left join {{ ref('proxy_corrections') }} as proxies using (sex)
    left join {{ ref('bmi_correction') }} as correction
        on
            correction.population = 'USA'
            and everyone.sex = correction.sex
            and correction.race = {{ bmi_correction_race('everyone.race') }}
            and correction.age = {{ bmi_correction_age('everyone.age') }}
)

select
    survey,
    year,
    stratum,
    psu,
    weight,
    sex,
    race,
    entry_age,
    -- Unrounded, an age could miss the edge of an age group by a hair.
    round(entry_age + least(years_followed, years_open), 6) as exit_age,
    died and years_followed <= years_open as died,
    years_followed > years_open and entry_age + years_open = 100 as is_censored_at_100,
    cast(floor(survey_date - entry_age) as integer) as birth_year,
    {{ five_year_cohort('survey_date - entry_age') }} as birth_cohort,
    case
        when bmi >= 35 then 'obese_2'
        when bmi >= 30 then 'obese_1'
        when bmi >= 25 then 'overweight'
        else 'normal'
    end as bmi_class,
    bmi_source,
    {{ covariates | join(', ') }},
    case
        {% for _, condition in attributable_exclusions() -%}
            when {{ condition }} then {{ loop.index }}
        {% endfor %}
    end as exclusion_step
from prepared
