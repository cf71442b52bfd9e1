{{ config(materialized='ephemeral') }}

with effects as (
    select * from ({{ unpack(ref('project_smoking'), 'effects') }})
    where population = 'USA' and scenario = 'baseline' and base_year = 2010
),

main_effects as (
    select * from effects
    where variant = 'main'
)

select
    'elasticity' as measure,
    sex,
    coefficient as computed,
    {{ normal_interval('computed', 'coefficient', 'standard_error') }}
from {{ ref('lung_cancer_elasticities') }}
where population = 'USA' and variant = 'fitted_to_2009'
union all by name
select
    'change_years' as measure,
    sex,
    year,
    change_years as computed,
    change_years_lower as computed_lower,
    change_years_upper as computed_upper,
    (
        select theirs.change_years from effects as theirs
        where variant = 'published_elasticity' and (sex, year) = (main.sex, main.year)
    ) as with_their_elasticity
from main_effects as main
union all by name
select
    'state_factors' as measure,
    sex,
    year,
    effects.change_years - main_effects.change_years as computed
from effects
inner join main_effects using (sex, year)
where effects.variant = 'us_states'
union all by name
select
    'survival' as measure,
    sex,
    year,
    relative_change as computed,
    relative_change_lower as computed_lower,
    relative_change_upper as computed_upper
from {{ ref('smoking_survival') }}
where population = 'USA' and scenario = 'baseline' and base_year = 2010
union all by name
select
    method || unnest([' mean_error', ' mean_absolute_error']) as measure,
    sex,
    first_year as year,
    unnest([mean_error, mean_absolute_error]) as computed
from {{ ref('lung_cancer_holdout') }}
where population = 'USA' and last_year = 2009
