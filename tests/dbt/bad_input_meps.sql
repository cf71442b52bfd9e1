-- Two files that say different things of one person.
select
    min(source_id) as source_id,
    max(source_id) as other_source_id,
    format('they differ on the MEPS person {}. Remove one.', dupersid) as message
from {{ source('meps', 'meps') }}
group by dupersid
having count(distinct [age42x, adsmok42, adscal42, round(bmindx53, 1), round(saqwt03f)]) > 1
