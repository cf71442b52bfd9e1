with projected as (
    {{ unpack(ref('project_smoking'), 'rates') }}
)

select
    population,
    scenario,
    sex,
    base_year,
    year,
    age,
    lung_cancer_rate,
    lung_cancer_rate_lower,
    lung_cancer_rate_upper,
    death_rate,
    death_rate_lower,
    death_rate_upper,
    death_rate_ratio,
    death_rate_ratio_lower,
    death_rate_ratio_upper
from projected
