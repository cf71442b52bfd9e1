select
    population,
    transition_model,
    origin_first_year,
    origin_last_year,
    first_year,
    last_year,
    is_out_of_sample,
    age_start,
    age_end,
    bmi_class,
    predicted_share,
    predicted_share_lower,
    predicted_share_upper,
    measured_share,
    measured_share_lower,
    measured_share_upper
from ({{ unpack(ref('check_bmi_transitions'), 'validation') }}) as validation
