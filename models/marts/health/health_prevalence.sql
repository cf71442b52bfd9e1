-- One row per population, health measure, sex, survey round and age group.
select
    population,
    health_measure,
    sex,
    first_year,
    last_year,
    age_start,
    age_end,
    prevalence,
    standard_error,
    sample_size,
    effective_sample_size,
    input_origin
from ({{ preferred_estimates('health_prevalence', ['population', 'health_measure']) }}) as preferred
