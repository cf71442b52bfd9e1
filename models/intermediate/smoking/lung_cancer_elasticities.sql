with estimates as (
    {{ fitted_or_starter('lung_cancer_coefficients') }}
),

supplied as (
    select * from {{ source('user', 'user_lung_cancer_elasticities') }}
),

ours as (
    select * exclude (term, death_count) from estimates
    where term = 'log_years_smoked'
    union all by name
    select
        population,
        'published_elasticity' as variant,
        sex,
        published as coefficient,
        'published' as input_origin
    from {{ ref('published_smoking') }}
    cross join {{ ref('populations') }}
    where measure = 'elasticity' and population = 'USA'
)

select
    population,
    variant,
    sex,
    elasticity as coefficient,
    standard_error,
    'user_table' as input_origin
from supplied
union all by name
select * from ours
anti join supplied using (population, variant)
