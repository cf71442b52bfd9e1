{% set of_person = [
    'hacohort', 'rabyear', 'radyear', 'radmonth', 'ragender', 'raracem', 'rahispan', 'raeduc',
] %}
{% set of_wave = [
    'iwstat', 'iwendy', 'iwendm', 'agey_e', 'agey_b', 'bmi', 'mstat', 'itot', 'atotb', 'smokev',
    'smoken', 'vigact', 'vgactx', 'shlt', 'diabe', 'cancre', 'lunge', 'hearte', 'stroke',
] %}

with respondents as (
    select
        {% for name in of_person %}
            max(value) filter (variable = '{{ name }}') as {{ name }},
        {% endfor %}
        hhidpn
    from {{ source('hrs', 'rand_hrs') }}
    where wave is null
    group by hhidpn
),

waves as (
    select
        {% for name in of_wave %}
            max(value) filter (variable = '{{ name }}') as {{ name }},
        {% endfor %}
        hhidpn,
        wave
    from {{ source('hrs', 'rand_hrs') }}
    where wave <= coalesce({{ setting('hrs_last_wave') }}, 99)
    group by hhidpn, wave
),

timed as (
    select
        *,
        -- The AHEAD cohort's waves 2 and 3 came a year early.
        1990.5 + 2 * wave - if(hacohort <= 1 and wave in (2, 3), 1, 0) as scheduled_time,
        coalesce(iwendy + coalesce(iwendm - 0.5, 6) / 12, scheduled_time) as wave_time,
        radyear + coalesce(radmonth - 0.5, 6) / 12 as recorded_death_time,
        max(wave) over () as last_wave
    from waves
    left join respondents using (hhidpn)
),

outcomes as (
    select
        hhidpn,
        min(wave) filter (iwstat = 1) as first_wave,
        min(wave) filter (iwstat in (5, 6)) as death_wave,
        max(wave_time) filter (iwstat = 1) as last_interview_time,
        -- A missed wave counts as lived to its end, where HRS found the respondent alive.
        max(if(iwstat = 1, wave_time, scheduled_time + 1)) filter (iwstat in (1, 4)) as alive_time,
        -- Deaths after the last wave are left out, since nobody is known to have outlived it.
        coalesce(
            death_wave is not null or (
                max(recorded_death_time) < 1990.5 + 2 * max(last_wave)
                and not bool_or(wave = last_wave and iwstat in (1, 4))
            ),
            false
        ) as died,
        coalesce(
            max(recorded_death_time), min(scheduled_time) filter (iwstat in (5, 6)) - 1
        ) as death_time
    from timed
    group by hhidpn
)

select
    'rand_hrs' as panel,
    'USA' as population,
    cast(hhidpn as varchar) as person_id,
    wave,
    wave_time as interview_time,
    greatest(if(died, death_time, alive_time), last_interview_time) as exit_time,
    died,
    death_wave,
    died and (radyear is null or radmonth is null or death_time < last_interview_time)
        as is_death_time_filled,
    iwendy is null or iwendm is null as is_interview_time_filled,
    -- The dissertation's cohorts: the first HRS sample, and the War Babies. Unknowns stay in.
    {{ setting('hrs_cohorts') }} = 'all' or coalesce(
        (hacohort = 3 and rabyear between 1931 and 1941 and first_wave = 1)
        or (hacohort = 4 and rabyear between 1942 and 1947 and first_wave = 4),
        true
    ) as is_eligible,
    -- Stata keeps BMI in single precision.
    round(bmi, 4) as bmi,
    coalesce(agey_e, agey_b, floor(wave_time - rabyear - 0.5)) as age,
    case ragender when 1 then 'male' when 2 then 'female' end as sex,
    case
        when rahispan = 1 then 'hispanic'
        when raracem = 1 then 'white'
        when raracem = 2 then 'black'
        when raracem = 3 then 'other'
    end as race,
    case
        when raeduc = 1 then 'less_than_high_school'
        when raeduc in (2, 3) then 'high_school'
        when raeduc = 4 then 'some_college'
        when raeduc = 5 then 'college'
    end as education,
    case
        when mstat in (1, 2, 3) then 'married'
        when mstat in (4, 5, 6) then 'divorced_or_separated'
        when mstat = 7 then 'widowed'
        when mstat = 8 then 'never_married'
    end as marital_status,
    itot as household_income,
    atotb as household_wealth,
    case
        when smoken = 1 then 'current'
        when smokev = 0 then 'never'
        when smokev = 1 and smoken = 0 then 'former'
    end as smoking_status,
    -- Three times a week in waves 1 to 6, and more than once a week since.
    case
        when vigact = 1 or vgactx in (1, 2) then true
        when vigact = 0 or vgactx in (3, 4, 5) then false
    end as is_active,
    if(shlt in (1, 2, 3, 4, 5), cast(shlt as integer), null) as self_rated_health,
    case diabe when 1 then true when 0 then false end as diabetes,
    case cancre when 1 then true when 0 then false end as cancer,
    case lunge when 1 then true when 0 then false end as lung_disease,
    case hearte when 1 then true when 0 then false end as heart_disease,
    case stroke when 1 then true when 0 then false end as stroke
from timed
inner join outcomes using (hhidpn)
where iwstat = 1
