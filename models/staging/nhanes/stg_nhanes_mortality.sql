select distinct on (survey, seqn)
    survey,
    seqn,
    mortstat = 1 as died,
    permth_int as months_from_interview,
    permth_exm as months_from_exam
from {{ source('nhanes', 'nhanes_mortality') }}
where eligstat = 1
order by survey, seqn, source_id
