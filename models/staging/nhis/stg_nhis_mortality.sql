-- Two files agree, or the build stops.
select distinct on (publicid)
    publicid as public_id,
    mortstat = 1 as died,
    dodyear as death_year,
    dodqtr as death_quarter,
    wgt_new as person_mortality_weight,
    sa_wgt_new as sample_mortality_weight
from {{ source('nhis', 'nhis_mortality') }}
where eligstat = 1
order by publicid, source_id
