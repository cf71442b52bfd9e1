with samples as (
    select
        *,
        -- In 2020 NCHS interviewed part of 2019's sample again. Partial weights leave them out.
        year = 2020 and has_partial_weight and bool_or(year = 2019) over () as is_partial,
        has_dated_deaths or (last_death_year is not null and undated_death_count = 0) as has_deaths
    from {{ ref('nhis_samples') }}
    where is_used
),

linked_files as (
    select
        *,
        max(death_year) over () as last_death_year,
        bool_or(person_mortality_weight > 0) over same_year as has_person_mortality_weight,
        bool_or(sample_mortality_weight > 0) over same_year as has_sample_mortality_weight
    from {{ ref('stg_nhis_mortality') }}
    window same_year as (partition by left(public_id, 4))
),

adults as (
    select
        people.* exclude (
            died, death_year, death_quarter, person_mortality_weight, sample_mortality_weight
        ),
        samples.oldest_age,
        samples.has_person_weight,
        coalesce(
            case
                when samples.is_partial then people.partial_weight
                when samples.has_sample_weight then people.sample_weight
                else people.person_weight
            end, 0
        ) as smoking_weight,
        -- Deaths come from the extract itself where it has them, else from the linked files.
        {% for name in (
            'died', 'death_year', 'death_quarter', 'person_mortality_weight',
            'sample_mortality_weight',
        ) -%}
            if(samples.has_deaths, people.{{ name }}, linked.{{ name }}) as {{ name }},
        {% endfor %}
        {% for name in (
            'last_death_year', 'has_person_mortality_weight', 'has_sample_mortality_weight',
        ) -%}
            if(samples.has_deaths, samples.{{ name }}, linked.{{ name }}) as {{ name }},
        {% endfor %}
        people.stratum is not null and people.psu is not null as has_design
    from {{ ref('nhis_records') }} as people
    inner join samples using (source_id, year)
    left join linked_files as linked using (public_id)
    where people.age is not null and people.sex is not null
),

weighted as (
    select
        *,
        if(has_person_weight, coalesce(person_weight, 0), smoking_weight) as everyone_weight,
        -- Until 1997 every adult gave height and weight; only supplements had sample weights.
        if(year < 1997, everyone_weight, smoking_weight) as adult_weight,
        -- Dates are known to the quarter, and put at its middle.
        case
            when died then death_year + (coalesce(death_quarter, 2.5) - 0.5) / 4
            when not died then last_death_year + 1
        end - (year + (coalesce(interview_quarter, 2.5) - 0.5) / 4) as years_to_exit,
        years_to_exit is not null as is_linked
    from adults
)

select
    source_id,
    year,
    interview_quarter,
    sex,
    age,
    age >= case
        when year not between 1969 and 1996 or oldest_age = 85 then 85
        when year = 1996 then 90
        else 99
    end as is_top_coded,
    year - age as birth_year,
    -- The thousands tell the sample designs apart, as in IPUMS's numbering.
    cast(if(
        has_design,
        stratum % 1000 + 1000 * (
            1{% for first_year in (1973, 1985, 1995, 1997, 2006, 2016, 2019) %}
                + cast(year >= {{ first_year }} as integer)
            {%- endfor %}
        ),
        -year
    ) as integer) as stratum,
    if(has_design, psu, line) as psu,
    everyone_weight as person_weight,
    adult_weight,
    smoking_weight,
    self_rated_health,
    is_limited,
    {{ centimetres('cast(height_inches as double)') }} as reported_height_cm,
    {{ kilograms('cast(weight_pounds as double)') }} as reported_weight_kg,
    -- NCHS's own BMI comes first: it includes the extreme weights that the public files hide.
    coalesce(bmi, reported_weight_kg / pow(reported_height_cm / 100, 2)) as reported_bmi,
    is_proxy,
    smoking_status,
    coalesce(age_started_code = 96, false) as never_smoked_regularly,
    if(age_started_code between 1 and 95, age_started_code, null) as age_started_smoking,
    cast(if(
        smoking_status = 'former' and years_quit_code <= 95, years_quit_code, null
    ) as double) as years_since_quitting,
    race,
    education,
    if(marital_status = 'widowed', 'formerly_married', marital_status) as marital_status,
    weighted.marital_status = 'widowed' as is_widowed,
    region,
    income_group,
    if(is_linked, died, null) as died,
    -- A death in the quarter of the interview comes a month after it, on average.
    if(is_linked, greatest(cast(years_to_exit as double), 1 / 12), null) as years_followed,
    case
        when not is_linked then null
        when has_person_mortality_weight then coalesce(person_mortality_weight, 0)
        when has_sample_mortality_weight then coalesce(sample_mortality_weight, 0)
        else everyone_weight
    end as person_mortality_weight,
    case
        when not is_linked then null
        when year >= 1997 and has_sample_mortality_weight then coalesce(sample_mortality_weight, 0)
        when year < 1997 and has_person_mortality_weight
            then coalesce(weighted.person_mortality_weight, 0)
        else adult_weight
    end as adult_mortality_weight
from weighted
