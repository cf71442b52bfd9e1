with ours as (
    select * exclude (death_count)
    from ({{ preferred_estimates(
        'smoking_bmi_hazard_ratios', ['population', 'variant'], 'death_count'
    ) }})
),

printed as (
    select
        cast(split_part(term, ' ', 4) as integer) as from_age,
        split_part(term, ' ', 1) as smoking_status,
        split_part(term, ' ', 2) as bmi_class,
        -- This one prints as 4.04, but its interval is centred on 4.40.
        if(term = 'current obese_2 from 60', sqrt(published_lower * published_upper), published)
            as hazard_ratio,
        {{ log_standard_error_of('published') }} as log_standard_error
    from {{ ref('published_quality_adjusted') }}
    where measure = 'main'
    union all
    select
        unnest([18, 60]),
        'never',
        'normal',
        1,
        0
)

select * from ours
union all by name
select
    populations.population,
    'published' as variant,
    printed.*,
    'published' as input_origin
from printed
cross join {{ ref('populations') }} as populations
where
    populations.population = 'USA'
    and not exists (select 1 from ours where ours.population = 'USA' and ours.variant = 'published')
