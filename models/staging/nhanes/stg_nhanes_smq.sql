select distinct on (seqn)
    seqn,
    case smq020
        when 1 then {{ decode('nhanes_codes', 'smq040') }}
        when 2 then 'never'
    end as smoking_status,
    coalesce(smd030 = 0, false) as never_smoked_regularly,
    if(smd030 between 1 and 99, smd030, null) as age_started_smoking,
    case
        when smq050q = 66666 then 50 -- "50 years or more"
        when smq050q < 66666
            then smq050q / case {{ decode('nhanes_codes', 'smq050u') }}
                when 'days' then 365.25
                when 'weeks' then 365.25 / 7
                when 'months' then 12
                when 'years' then 1
            end
    end as years_since_quitting
from {{ source('nhanes', 'nhanes_smq') }}
order by seqn, source_id
