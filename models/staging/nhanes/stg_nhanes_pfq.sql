-- PFQ059 is skipped after a yes to the others, so its "no" ends the list.
select distinct on (seqn)
    seqn,
    case
        when list_contains([pfq049, pfq051, pfq054, pfq057, pfq059], 1) then true
        when pfq059 = 2 then false
    end as is_limited
from {{ source('nhanes', 'nhanes_pfq') }}
order by seqn, source_id
