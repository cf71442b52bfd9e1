with american as (
    select
        term,
        -coefficient as value,
        standard_error,
        'extracts' as input_origin
    from ({{ unpack(ref('fit_utilities'), 'utility_model') }}) as fitted
    union all by name
    select
        'mean_utility' as term,
        age,
        mean_utility as value,
        'extracts' as input_origin
    from ({{ unpack(ref('fit_utilities'), 'utility_norms') }}) as norms
    union all by name
    select
        term,
        -published as value,
        'published' as input_origin
    from {{ ref('published_quality_adjusted') }}
    where measure = 'utility'
    union all by name
    select
        'mean_utility' as term,
        age,
        mean_utility as value,
        'published' as input_origin
    from {{ ref('published_utility_norms') }}
),

candidates as (
    select
        'USA' as population,
        *
    from american
    where term in ('mean_utility', 'current_smoker', 'overweight', 'obese_1', 'obese_2')
    union all by name
    select
        population,
        term,
        decrement as value,
        standard_error,
        'user_table' as input_origin
    from {{ source('user', 'user_utility_decrements') }}
    union all by name
    select
        population,
        'mean_utility' as term,
        age,
        mean_utility as value,
        'user_table' as input_origin
    from {{ source('user', 'user_utility_norms') }}
)

select * from candidates
where population in (select population from {{ ref('populations') }})
qualify rank() over (
    partition by population, term
    order by list_position(['user_table', 'extracts', 'published'], input_origin)
) = 1
