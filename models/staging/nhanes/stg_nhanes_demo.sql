-- A participant in two files is the same in both, or the build stops.
select distinct on (seqn)
    seqn,
    sddsrvyr as cycle,
    {{ decode('nhanes_codes', 'riagendr') }} as sex,
    ridageyr as age,
    {{ decode('nhanes_codes', 'ridreth1') }} as race,
    {{ decode('nhanes_codes', 'dmdeduc2') }} as education,
    coalesce(
        {{ decode('nhanes_codes', 'dmdmartl') }}, {{ decode('nhanes_codes', 'dmdmartz') }}
    ) as marital_status,
    dmdmartl = 2 as is_widowed,
    indfmpir as income_to_poverty_ratio,
    coalesce(ridexprg = 1, false) as is_pregnant,
    sdmvstra as stratum,
    sdmvpsu as psu,
    coalesce(wtint2yr, wtintprp) as interview_weight,
    coalesce(wtmec2yr, wtmecprp, 0) as exam_weight,
    wtmec4yr as four_year_exam_weight
from {{ source('nhanes', 'nhanes_demo') }}
order by seqn, source_id
