select distinct on (seqn)
    seqn,
    {{ decode('nhanes_codes', 'huq010') }} as self_rated_health
from {{ source('nhanes', 'nhanes_huq') }}
order by seqn, source_id
