select
    population,
    transition_model,
    sex,
    age,
    from_class,
    to_class,
    probability,
    probability_lower,
    probability_upper,
    standard_error
from ({{ unpack(ref('check_bmi_transitions'), 'transitions') }}) as transitions
