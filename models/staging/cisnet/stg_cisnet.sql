select
    {{ decode('cisnet_codes', 'sex') }} as sex,
    birth_year,
    age,
    max(rate) filter (transition = 'initiation') as initiation_rate,
    max(rate) filter (transition = 'cessation') as cessation_rate,
    -- The tables do not say which surveys they were fitted to. 2018 is the public edition's last.
    coalesce(max(last_survey_year), 2018) as last_survey_year
from {{ source('cisnet', 'cisnet') }} as rates
where age < 40
group by rates.sex, birth_year, age
having count(distinct transition) = 2
