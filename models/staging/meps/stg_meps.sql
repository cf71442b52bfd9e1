-- Negative codes mean unknown.
select distinct on (dupersid)
    varstr as stratum,
    varpsu as psu,
    saqwt03f as weight,
    if(age42x >= 18, age42x, null) as age,
    meps.sex = 1 as is_male,
    case racex when 1 then 'white' when 2 then 'black' else 'other' end as race,
    list_extract(['poor', 'near_poor', 'low', 'middle', 'high'], povcat03) as income,
    {{ smoking_bmi_class('bmindx53') }} as bmi_class,
    if(adsmok42 > 0, adsmok42 = 1, null) as is_current_smoker,
    if(adscal42 >= 0, adscal42 / 100, null) as utility
from {{ source('meps', 'meps') }} as meps
where saqwt03f > 0
order by dupersid, source_id
