-- One row per population, outcome, health measure and Lee-Carter specification.
with fits as (
    {{ stack(['project_mortality.fit_statistics'], papers=['project_health.fit_statistics']) }}
)

select
    population,
    outcome,
    health_measure,
    model,
    first_year,
    last_year,
    jump_off,
    cell_count,
    parameter_count,
    root_mean_squared_error,
    adjusted_r_squared
from fits
