with estimates as (
    {{ preferred_estimates(
        'relative_risks', ['population', 'risk', 'outcome', 'sex'], 'event_count'
    ) }}
)

select
    population,
    risk,
    outcome,
    sex,
    age,
    relative_risk,
    log_standard_error,
    input_origin
from estimates
