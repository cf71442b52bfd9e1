{{ config(materialized='view') }}

with followed as (
    select
        *,
        age + 0.5 as interview_age,
        interview_age + years_followed as last_age,
        -- Each round counts by its number of respondents, whatever its weights add up to.
        mortality_weight / avg(mortality_weight) over (partition by health_measure, first_year)
            as scaled_weight
    from {{ ref('health_answers') }}
    where
        age between 55 and 84 and not is_top_coded
        and is_unhealthy is not null and died is not null and mortality_weight > 0
)

select
    health_measure,
    sex,
    first_year as survey_year,
    stratum,
    psu,
    scaled_weight as weight,
    is_unhealthy,
    band_start,
    cast(greatest(interview_age, band_start) as double) as entry_age,
    cast(least(last_age, band_start + 10) as double) as exit_age,
    died and last_age <= band_start + 10 as died
from followed
inner join range(55, 85, 10) as bands (band_start)
    on followed.interview_age < bands.band_start + 10 and followed.last_age > bands.band_start
