select distinct on (seqn)
    seqn,
    bmxht as measured_height_cm,
    bmxwt as measured_weight_kg,
    bmxbmi as measured_bmi
from {{ source('nhanes', 'nhanes_bmx') }}
order by seqn, source_id
