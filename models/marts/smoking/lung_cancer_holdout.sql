with errors as (
    {{ fitted_or_starter('lung_cancer_holdout') }}
)

select
    population,
    method,
    sex,
    cast(first_year as integer) as first_year,
    cast(last_year as integer) as last_year,
    mean_error,
    mean_absolute_error,
    input_origin
from errors
