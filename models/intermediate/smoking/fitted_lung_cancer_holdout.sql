select
    fitted.*,
    (
        select round(sum(deaths)) from {{ ref('lung_cancer_deaths') }} as loaded
        where loaded.population = fitted.population
    ) as death_count
from ({{ unpack(ref('fit_lung_cancer'), 'holdout') }}) as fitted
