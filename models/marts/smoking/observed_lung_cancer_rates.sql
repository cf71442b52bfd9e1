select
    population,
    sex,
    year,
    cast(age as integer) as age,
    birth_cohort,
    deaths / exposure as lung_cancer_rate
from {{ ref('lung_cancer_deaths') }}
