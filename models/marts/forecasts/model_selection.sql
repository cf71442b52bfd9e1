-- One row per population and projected model of all-cause mortality.
with models as (
    {{ unpack(ref('project_mortality'), 'selection') }}
)

select
    population,
    model,
    design_case_count,
    design_mean_absolute_error,
    rates_rise_with_age,
    sexes_do_not_cross,
    is_smooth,
    is_default_model,
    reason
from models
